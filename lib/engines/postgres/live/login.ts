import type { AddressPolicy } from "@/lib/engines/connection/address-policy";
import { unreadable, type ConnectionParameters } from "@/lib/engines/connection/parameters";
import { InputError } from "@/lib/schema/diagnostics";
import { passwordFromFile, withPsqlDefaults } from "./psql-defaults";
import { tlsSettings, type TlsSettings } from "./tls";

const DEFAULT_PORT = 5432;
const DEFAULT_CONNECT_SECONDS = 10;
const MAX_CONNECT_SECONDS = 60;
const MAX_SERVERS = 10;

const FILE_PARAMETERS = ["sslrootcert", "sslcert", "sslkey", "sslcrl", "sslcrldir", "passfile", "service"];

export interface Server {
  /** The name for TLS and messages, or the folder of a Unix socket. */
  readonly host: string;
  /** What to resolve and connect to: `hostaddr` if there is one, or else the host. */
  readonly address: string;
  readonly port: number;
}

/** Everything that a connection needs, so that the driver has nothing to fill in. */
export interface Login {
  /** To try in turn. */
  readonly servers: readonly Server[];
  readonly user: string;
  readonly database: string;
  readonly password: string | undefined;
  readonly passwordOnFile: (server: Server) => string | undefined;
  readonly options: string | undefined;
  readonly connectSeconds: number;
  readonly tls: TlsSettings;
}

export const isSocketFolder = (address: string) => address.startsWith("/");

export function loginFor(given: ConnectionParameters, policy: AddressPolicy): Login {
  if (policy.kind !== "command-line") refuseServerResources(given);
  const parameters = policy.kind === "command-line" ? withPsqlDefaults(given) : given;
  const servers = serversOf(parameters);
  const user = parameters.get("user");
  if (!user) throw unreadable("it names no user");
  const database = parameters.get("dbname") ?? user;
  const passfile = parameters.get("passfile");
  const seconds = Number(parameters.get("connect_timeout") ?? DEFAULT_CONNECT_SECONDS);
  if (Number.isNaN(seconds)) throw unreadable("connect_timeout is not a number of seconds");
  return {
    servers,
    user,
    database,
    password: parameters.get("password"),
    passwordOnFile: ({ host, port }) =>
      passfile &&
      passwordFromFile(passfile, [isSocketFolder(host) ? "localhost" : host, `${port}`, database, user]),
    options: parameters.get("options"),
    connectSeconds: seconds > 0 ? Math.min(seconds, MAX_CONNECT_SECONDS) : MAX_CONNECT_SECONDS,
    tls: tlsSettings(parameters),
  };
}

function refuseServerResources(parameters: ConnectionParameters): void {
  const file = FILE_PARAMETERS.find(
    (name) => parameters.has(name) && !(name === "sslrootcert" && parameters.get(name) === "system"),
  );
  if (file) {
    throw new InputError(
      "server-file",
      `The parameter ${file} refers to a file, and the web app does not read files on its own machine. ` +
        "Remove it, or give the string to `crowfoot convert` on the command line.",
    );
  }
  if ([...list(parameters, "host"), ...list(parameters, "hostaddr")].some((host) => /^[/@]/.test(host))) {
    throw new InputError(
      "server-socket",
      "The web app does not connect to Unix sockets. Give a host name or address, " +
        "or give the string to `crowfoot convert` on the command line.",
    );
  }
}

function serversOf(parameters: ConnectionParameters): Server[] {
  const hosts = list(parameters, "host");
  const addresses = list(parameters, "hostaddr");
  const ports = list(parameters, "port");
  const count = Math.max(hosts.length, addresses.length, 1);
  if (count > MAX_SERVERS) throw unreadable(`it names more than ${MAX_SERVERS} hosts`);
  if (ports.length > 1 && ports.length !== count) throw unreadable("it has not one port for each host");
  return Array.from({ length: count }, (_, at) => {
    const address = addresses[at] || hosts[at];
    if (!address) throw unreadable("it names no host");
    const port = Number(ports[ports.length > 1 ? at : 0] || DEFAULT_PORT);
    if (!Number.isInteger(port) || port < 1 || port > 65_535) {
      throw unreadable("the port is not a number from 1 to 65535");
    }
    return { host: hosts[at] || address, address, port };
  });
}

function list(parameters: ConnectionParameters, name: string): string[] {
  const entries = parameters.get(name)?.split(",") ?? [];
  return entries.map((entry) => entry.trim().replace(/^\[(.*)\]$/, "$1"));
}
