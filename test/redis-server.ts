import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { randomPort } from "./ports";

const PASSWORD = "throwaway-redis-secret";

export interface RedisServer {
  readonly url: string;
  /** Ends it with SIGKILL. It keeps nothing. */
  stop(): Promise<void>;
  /** On the same port. */
  startAgain(): Promise<void>;
}

/** A throwaway Redis on loopback. Guard its tests with `isMissing("redis-server")`. */
export async function startRedis(): Promise<RedisServer> {
  let child: ChildProcess;
  let port = 0;
  const start = () =>
    new Promise<void>((resolve, reject) => {
      const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--requirepass", PASSWORD, "--save", ""];
      const own = (child = spawn("redis-server", flags, {
        cwd: tmpdir(),
        stdio: ["ignore", "pipe", "inherit"],
      }));
      const endWithTests = () => own.kill("SIGKILL");
      process.once("exit", endWithTests);
      let log = "";
      own.stdout.on("data", (chunk) => (log += chunk).includes("Ready to accept connections") && resolve());
      own.once("error", reject).once("close", () => {
        process.off("exit", endWithTests);
        reject(new Error(`Redis did not start:\n${log}`));
      });
    });
  while (true) {
    // Apart from the ports of the other test servers, and below those that the system hands out.
    port = randomPort(32_000, 32_700);
    try {
      await start();
      break;
    } catch (error) {
      if (!/already in use/i.test(String(error))) throw error;
    }
  }
  return {
    url: `redis://:${PASSWORD}@127.0.0.1:${port}`,
    startAgain: start,
    async stop() {
      if (child.kill("SIGKILL")) await once(child, "close");
    },
  };
}
