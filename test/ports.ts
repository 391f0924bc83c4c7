import { randomInt } from "node:crypto";

const LANES = 32;

/** Each test process has ports of its own, so that none takes the port of a server that another is restarting. */
export function randomPort(from: number, to: number): number {
  const lane = Number(process.env.VITEST_POOL_ID ?? process.env.TEST_PARALLEL_INDEX ?? 0) % LANES;
  return from + randomInt(Math.floor((to - from) / LANES)) * LANES + lane;
}
