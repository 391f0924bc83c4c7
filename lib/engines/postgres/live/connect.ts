import { checkedAddresses } from "@/lib/engines/connection/address-guard";
import type { AddressPolicy } from "@/lib/engines/connection/address-policy";
import { isInputError, type InputError } from "@/lib/schema/diagnostics";
import { Connection } from "./connection";
import { explainFailure } from "./failure";
import { isSocketFolder, type Login, type Server } from "./login";

const MAX_ADDRESSES = 4;

/** After these, another address or host may do better. */
const NOT_REACHED = ["unknown-host", "host-unreachable", "connection-refused", "connection-timeout"];
/** After these, an attempt with TLS the other way may do better. */
const WRONG_TRANSPORT = ["tls-unavailable", "tls-failed", "login-refused", "database-error"];

/** Tries each host, and each of its addresses, in turn, as libpq does. */
export function connect(login: Login, policy: AddressPolicy, signal?: AbortSignal): Promise<Connection> {
  const toAddress = (server: Server) =>
    firstSuccess(
      isSocketFolder(server.address) ? [false] : login.tls.attempts,
      WRONG_TRANSPORT,
      (encrypted) => open(new Connection(login, server, encrypted, signal)),
    );
  return firstSuccess(login.servers, NOT_REACHED, async (server) => {
    const addresses = await addressesOf(server, login, policy, signal);
    return firstSuccess(addresses, NOT_REACHED, (address) => toAddress({ ...server, address }));
  });
}

async function open(connection: Connection): Promise<Connection> {
  try {
    await connection.open();
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

async function addressesOf(
  server: Server,
  login: Login,
  policy: AddressPolicy,
  signal: AbortSignal | undefined,
): Promise<readonly string[]> {
  signal?.throwIfAborted();
  if (isSocketFolder(server.address)) return [server.address];
  let stopWaiting = () => {};
  try {
    // A look-up cannot be cancelled, only left behind.
    const addresses = await new Promise<readonly string[]>((resolve, reject) => {
      const giveUp = () => reject(new Error("The look-up was given up"));
      const timer = setTimeout(giveUp, login.connectSeconds * 1000);
      signal?.addEventListener("abort", giveUp);
      stopWaiting = () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", giveUp);
      };
      checkedAddresses(server.address, policy).then(resolve, reject);
    });
    // Many machines have an IPv6 address for a host and no route to it.
    return addresses
      .toSorted((a, b) => Number(a.includes(":")) - Number(b.includes(":")))
      .slice(0, MAX_ADDRESSES);
  } catch (error) {
    signal?.throwIfAborted();
    throw explainFailure(error, { ...login, stage: "resolve", host: server.address, port: server.port });
  } finally {
    stopWaiting();
  }
}

/** Goes on to the next choice after the errors listed. If all fail, the first error that tells anything is thrown. */
async function firstSuccess<Choice>(
  choices: readonly Choice[],
  passedOver: readonly string[],
  attempt: (choice: Choice) => Promise<Connection>,
): Promise<Connection> {
  const failures: InputError[] = [];
  for (const choice of choices) {
    try {
      return await attempt(choice);
    } catch (error) {
      if (!isInputError(error) || !passedOver.includes(error.code)) throw error;
      failures.push(error);
    }
  }
  throw failures.find(({ code }) => code !== "tls-unavailable") ?? failures[0];
}
