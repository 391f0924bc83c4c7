import { BlockList, isIP } from "node:net";

/** The first range that holds an address names it. */
const NOT_PUBLIC = Object.entries({
  unspecified: ["0.0.0.0/8", "::/128"],
  loopback: ["127.0.0.0/8", "::1/128"],
  private: ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7", "fec0::/10"],
  "link-local": ["169.254.0.0/16", "fe80::/10"],
  "carrier-grade NAT": ["100.64.0.0/10"],
  multicast: ["224.0.0.0/4", "ff00::/8"],
  reserved: [
    ...["192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15", "198.51.100.0/24"],
    ...["203.0.113.0/24", "240.0.0.0/4", "2001::/23", "2001:db8::/32", "3fff::/20"],
    // Azure answers its own virtual machines on this address.
    "168.63.129.16/32",
  ],
});

/** `127.1`, `0x7f000001` and `0177.0.0.1` all give `127.0.0.1`. A host name gives nothing. */
export function numericAddress(host: string): string | undefined {
  if (isIP(host)) return host;
  if (!/^[\da-fx.]+$/i.test(host) || !URL.canParse(`http://${host}`)) return undefined;
  const { hostname } = new URL(`http://${host}`);
  return isIP(hostname) ? hostname : undefined;
}

/** Why an address is not on the public internet, such as `loopback`, or nothing if it is. */
export function privateKind(address: string): string | undefined {
  const kind = NOT_PUBLIC.find(([, ranges]) => ranges.some((range) => isInRange(address, range)))?.[0];
  const reached = destination(address);
  return kind ?? (isIP(reached) === 4 || isInRange(reached, "2000::/3") ? undefined : "reserved");
}

/** `range` is an address or a CIDR range. Anything else holds no address. */
export function isInRange(address: string, range: string): boolean {
  const [, network = "", prefix] = /^\[?([^/\]]+)\]?(?:\/(\d{1,3}))?$/.exec(range) ?? [];
  const reached = destination(address);
  const version = isIP(network);
  const width = version === 4 ? 32 : 128;
  if (version === 0 || version !== isIP(reached) || Number(prefix) > width) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(network, Number(prefix ?? width), family);
  return list.check(reached, family);
}

/** The IPv4 address inside an IPv4-mapped, NAT64 or 6to4 one, or else the address without its zone. */
function destination(address: string): string {
  if (isIP(address) !== 6) return address;
  const canonical = new URL(`http://[${address.replace(/%.*/, "")}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  const prefix = groups.slice(0, 6).join(":");
  const start =
    prefix === "0:0:0:0:0:ffff" || prefix === "64:ff9b:0:0:0:0" ? 6 : groups[0] === "2002" ? 1 : 0;
  if (start === 0) return canonical;
  const halves = groups.slice(start, start + 2).map((group) => parseInt(group, 16));
  return halves.flatMap((half) => [half >> 8, half & 0xff]).join(".");
}
