import { lookup } from "node:dns/promises";
import { InputError } from "@/lib/schema/diagnostics";
import type { AddressPolicy } from "./address-policy";
import { isInRange, numericAddress, privateKind } from "./ip-address";

type Resolver = (host: string) => Promise<readonly string[]>;

const systemResolver: Resolver = async (host) =>
  (await lookup(host, { all: true })).map(({ address }) => address);

/**
 * The addresses of a host, if the policy allows every one. Connect to these and never to the name,
 * which can resolve to something else the second time.
 */
export async function checkedAddresses(
  host: string,
  policy: AddressPolicy,
  resolve: Resolver = systemResolver,
): Promise<readonly string[]> {
  const numeric = numericAddress(host);
  const addresses = numeric ? [numeric] : await resolve(host);
  if (policy.kind !== "shared") return addresses;

  const allowed = policy.allowedPrivateHosts.map(plainHost);
  if (!numeric && allowed.includes(plainHost(host))) return addresses;
  for (const address of addresses) {
    const kind = privateKind(address);
    if (!kind || allowed.some((range) => isInRange(address, range))) continue;
    throw new InputError(
      "address-not-allowed",
      `This Crowfoot is shared, so it does not connect to ${kind} addresses, and the database's host has one. ` +
        "Ask its operator to list the host in CROWFOOT_ALLOWED_PRIVATE_HOSTS, or import a dump of the database.",
    );
  }
  return addresses;
}

const plainHost = (host: string) => host.trim().toLowerCase().replace(/\.$/, "");
