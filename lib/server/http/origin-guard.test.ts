import { expect, test } from "vitest";
import { refuseForeign } from "./origin-guard";

const LOCAL = { local: true };
const OPEN = { local: false };
const PROXIED = { local: false, publicOrigin: "https://erd.example" };

test.each([
  [LOCAL, "localhost:3000", undefined, undefined],
  [LOCAL, "[::1]:3000", "http://[::1]:3000", undefined],
  [LOCAL, "LOCALHOST:80", "http://localhost", undefined],
  [LOCAL, "localhost:3000", "http://localhost:4000", "foreign-origin"],
  [LOCAL, "localhost:3000", "null", "foreign-origin"],
  [LOCAL, "localhost.example", undefined, "foreign-host"],
  [LOCAL, "127.0.0.1.example", undefined, "foreign-host"],
  [LOCAL, "other.example@localhost", undefined, "bad-host"],
  [LOCAL, undefined, undefined, "bad-host"],
  [OPEN, "erd.example:3000", "http://erd.example:3000", undefined],
  [OPEN, "erd.example", "https://erd.example", undefined],
  [OPEN, "erd.example", "https://other.example", "foreign-origin"],
  [PROXIED, "127.0.0.1:3000", "https://erd.example", undefined],
  [PROXIED, "erd.example", "http://erd.example", "foreign-origin"],
])("a write to %j with Host %s and Origin %s gets %s", (settings, host, origin, code) => {
  expect(refuseForeign({ host, origin }, true, settings)?.code).toBe(code);
});

test("another site's read is refused only when Crowfoot is local", () => {
  const headers = { host: "localhost", origin: "https://other.example" };
  expect(refuseForeign(headers, false, LOCAL)?.code).toBe("foreign-origin");
  expect(refuseForeign(headers, false, OPEN)).toBeUndefined();
});

test.each([
  ["cross-site", true, "foreign-origin"],
  ["same-site", true, "foreign-origin"],
  ["same-origin", true, undefined],
  ["cross-site", false, undefined],
])("with no Origin, Sec-Fetch-Site %s on a request that writes (%s) gets %s", (site, writes, code) => {
  expect(refuseForeign({ host: "erd.example", "sec-fetch-site": site }, writes, OPEN)?.code).toBe(code);
});
