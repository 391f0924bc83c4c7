import { isIP } from "node:net";
import { checkServerIdentity, type ConnectionOptions } from "node:tls";
import { unreadable, type ConnectionParameters } from "@/lib/engines/connection/parameters";
import { readUserFile } from "./psql-defaults";

/** For each of libpq's modes, whether the first attempt and the second are encrypted. */
const ATTEMPTS = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  verifyca: [true],
  verifyfull: [true],
};

/** How other drivers spell the modes. */
const SYNONYMS = new Map([
  ["true", "require"],
  ["1", "require"],
  ["noverify", "require"],
  ["false", "disable"],
  ["0", "disable"],
]);

export interface TlsSettings {
  /** Whether each attempt is encrypted. */
  readonly attempts: readonly boolean[];
  /** TLS starts without asking the server first. */
  readonly direct: boolean;
  readonly requiresChannelBinding: boolean;
  readonly options: (host: string) => ConnectionOptions;
}

export function tlsSettings(parameters: ConnectionParameters): TlsSettings {
  const root = parameters.get("sslrootcert");
  const mode = modeOf(parameters);
  const file = (name: string) => {
    const path = parameters.get(name);
    return path && path !== "system" ? readUserFile(path) : undefined;
  };
  const requiresChannelBinding = parameters.get("channel_binding")?.toLowerCase() === "require";
  return {
    attempts: ATTEMPTS[mode],
    direct: parameters.get("sslnegotiation") === "direct",
    requiresChannelBinding,
    options: (host) => ({
      // The socket is opened to an address, so the name has to be given again for SNI.
      servername: isIP(host) ? undefined : host,
      // As in libpq, having a root certificate turns on the check of the chain in every mode.
      rejectUnauthorized: mode.startsWith("verify") || root !== undefined,
      checkServerIdentity: (_, certificate) =>
        mode === "verifyfull" ? checkServerIdentity(host, certificate) : undefined,
      ca: file("sslrootcert"),
      cert: file("sslcert"),
      key: file("sslkey"),
      passphrase: parameters.get("sslpassword"),
    }),
  };
}

function modeOf(parameters: ConnectionParameters): keyof typeof ATTEMPTS {
  // The public authorities vouch for anyone, so only the check of the name makes their word count.
  if (parameters.get("sslrootcert") === "system") return "verifyfull";
  const written = parameters.get("sslmode") ?? parameters.get("ssl") ?? "prefer";
  const plain = written.toLowerCase().replace(/[-_]/g, "");
  const mode = SYNONYMS.get(plain) ?? plain;
  if (Object.hasOwn(ATTEMPTS, mode)) return mode as keyof typeof ATTEMPTS;
  throw unreadable("sslmode is not one of disable, allow, prefer, require, verify-ca and verify-full");
}
