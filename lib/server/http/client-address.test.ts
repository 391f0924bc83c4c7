import { expect, test } from "vitest";
import { addressFinder } from "./client-address";

const addressOf = addressFinder(["10.0.0.0/8"]);

test.each([
  ["192.0.2.1", undefined, "192.0.2.1"],
  ["192.0.2.1", "198.51.100.1", "192.0.2.1"],
  ["10.0.0.1", "198.51.100.1, 192.0.2.1, 10.0.0.2", "192.0.2.1"],
  ["::ffff:10.0.0.1", "192.0.2.1:51234", "192.0.2.1"],
  ["::ffff:192.0.2.1", undefined, "192.0.2.1"],
  ["2001:db8::1", undefined, "2001:db8:0:0::/64"],
  ["2001:DB8:0:7:1:2:3:4", undefined, "2001:db8:0:7::/64"],
  ["fe80::1%eth0", undefined, "fe80:0:0:0::/64"],
])("a socket from %s that forwards for %s counts as %s", (remoteAddress, forwarded, expected) => {
  expect(addressOf({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } })).toBe(expected);
});
