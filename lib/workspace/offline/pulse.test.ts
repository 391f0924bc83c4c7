import { expect, test } from "vitest";
import { Pulse, type Vitals } from "./pulse";

const IDLE = { buffered: 0, unacknowledged: 0, isDownloading: false };

/** The second at which each finding first comes, in ten minutes of silence. */
function findings(vitals: (second: number) => Partial<Vitals>, givenUp = 0) {
  const pulse = new Pulse(givenUp);
  const first = {};
  for (let second = 1; second <= 600; second++) first[pulse.tick({ ...IDLE, ...vitals(second) })] ??= second;
  return first;
}

test("a silent connection is asked, then counts as offline, then is given up", () => {
  expect(findings(() => ({}))).toEqual({ well: 1, ping: 3, quiet: 7, dead: 12 });
});

test("typing into a dead connection does not keep it alive", () => {
  const typing = (second) => ({ unacknowledged: 30 * second, buffered: second % 2 ? 30 : 0 });
  expect(findings(typing)).toEqual({ well: 1, quiet: 8, dead: 13 });
});

test("an upload is left alone for as long as it moves", () => {
  const slow = (second) => ({ unacknowledged: 5e6, buffered: 5e6 - 5000 * second });
  expect(findings(slow)).toEqual({ well: 1 });
});

test("an upload that cannot be seen to move counts as offline long before it is given up", () => {
  expect(findings(() => ({ unacknowledged: 4e6 }))).toEqual({ well: 1, quiet: 27, dead: 512 });
});

test("a document that was too slow to arrive gets longer the next time", () => {
  const downloading = () => ({ isDownloading: true });
  expect([0, 1, 2].map((givenUp) => findings(downloading, givenUp).dead)).toEqual([31, 61, 121]);
});
