import type { LiveOptions } from "@/lib/engines/connection/address-policy";
import { reach } from "@/lib/engines/connection/reach";
import { TLS_ATTEMPTS } from "@/lib/engines/connection/tls";
import { Connection } from "./connection";
import type { Login } from "./login";

export function connect(login: Login, options: LiveOptions): Promise<Connection> {
  return reach(
    login,
    TLS_ATTEMPTS[login.tlsMode],
    options,
    (server, encrypted) => new Connection(login, server, encrypted, options),
  );
}
