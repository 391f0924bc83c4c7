import { describe, expect, it } from "vitest";
import { checkedAddresses } from "./address-guard";

// Nothing here opens a socket or asks a name server.
const shared = (...allowedPrivateHosts) => ({ kind: "shared", allowedPrivateHosts });
const resolvingTo =
  (...addresses) =>
  async () =>
    addresses;
const noLookUp = () => Promise.reject(new Error("A numeric address needs no look-up"));

describe("a shared server", () => {
  it.each(
    Object.entries({
      loopback: [
        ...["127.0.0.1", "127.255.0.9", "::1", "0:0:0:0:0:0:0:1", "::ffff:127.0.0.1", "::FFFF:7f00:1"],
        ...["127.1", "2130706433", "0x7f000001", "0177.0.0.1", "0x7f.1", "127.0.0.1.", "64:ff9b::7f00:1"],
      ],
      private: [
        "10.1.2.3",
        "172.16.0.0",
        "172.31.255.255",
        "192.168.1.1",
        "fd00::5",
        "2002:a00:1::",
        "012.1",
      ],
      "link-local": ["169.254.1.1", "fe80::1", "fe80::1%eth0", "64:ff9b::169.254.1.1"],
      "carrier-grade NAT": ["100.64.0.1", "100.127.255.255"],
      unspecified: ["0.0.0.0", "0", "::", "::ffff:0.0.0.0"],
      multicast: ["224.0.0.1", "ff02::1"],
      reserved: [
        "255.255.255.255",
        "198.18.0.1",
        "::10.0.0.1",
        "::ffff:0:10.0.0.1",
        "64:ff9b:1::1",
        "2001::1",
      ],
    }).flatMap(([kind, addresses]) => addresses.map((address) => [address, kind])),
  )("refuses %s as %s, and names the setting", async (address, kind) => {
    await expect(checkedAddresses(address, shared(), noLookUp)).rejects.toMatchObject({
      code: "address-not-allowed",
      message: expect.stringMatching(`${kind} addresses.*CROWFOOT_ALLOWED_PRIVATE_HOSTS`),
    });
  });

  it.each(["172.15.255.255", "172.32.0.0", "100.128.0.0", "2a00::1", "::ffff:11.0.0.1", "64:ff9b::b00:1"])(
    "allows the public address %s",
    async (address) => {
      expect(await checkedAddresses(address, shared(), noLookUp)).toEqual([address]);
    },
  );

  it("gives the addresses that it checked, so that nothing is resolved twice", async () => {
    expect(await checkedAddresses("beef", shared(), resolvingTo("11.0.0.1"))).toEqual(["11.0.0.1"]);
    expect(await checkedAddresses("11.1", shared(), noLookUp)).toEqual(["11.0.0.1"]);
  });

  it("refuses a name if any one of its addresses is private", async () => {
    const resolve = resolvingTo("11.0.0.1", "10.0.0.1", "10.9.0.1");
    await expect(checkedAddresses("db.test", shared(), resolve)).rejects.toThrow("private");
    await expect(checkedAddresses("db.test", shared("10.0.0.1"), resolve)).rejects.toThrow("private");
  });

  it.each([
    ["DB.test.", "10.1.2.3"],
    ["10.1.2.3", "10.1.2.3"],
    [" 10.1.0.0/16", "10.1.2.3"],
    ["10.1.0.0/16", "::ffff:10.1.2.3"],
    ["fd00::/8", "fd12::1"],
    ["[::1]", "::1"],
  ])("lets the operator's %j allow %s", async (entry, address) => {
    expect(await checkedAddresses("db.test", shared(entry), resolvingTo(address))).toEqual([address]);
  });

  it.each(["test", "other.test", "10.2.0.0/16", "10.1.2.3/", "10.1.2.3/33", "::/0", ""])(
    "does not let %j allow db.test at 10.1.2.3",
    async (entry) => {
      await expect(checkedAddresses("db.test", shared(entry), resolvingTo("10.1.2.3"))).rejects.toThrow(
        "private",
      );
    },
  );
});

it.each(["local", "command-line"])("the %s policy allows localhost", async (kind) => {
  expect(await checkedAddresses("localhost", { kind }, resolvingTo("127.0.0.1"))).toEqual(["127.0.0.1"]);
});
