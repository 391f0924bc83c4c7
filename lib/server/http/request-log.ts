import type { IncomingMessage, ServerResponse } from "node:http";
import { log } from "../log";

const ROUTINE = /^\/(_next\/static\/|pglite\/|api\/v1\/(health$|embeds\/))/;
/** The part of a path that is a credential, however it is spelt. */
const TOKEN = /^(\/(?:s|embed|image|api\/v1\/embeds)\/)[^/]+/;

/** The query is left out, since a provider's sign-in code comes in it. */
export function logWhenAnswered(
  { method, url = "" }: IncomingMessage,
  response: ServerResponse,
  client: string,
): void {
  const path = url.split("?")[0]!.replace(TOKEN, "$1<token>");
  const start = performance.now();
  response.once("close", () => {
    const status = response.writableEnded ? response.statusCode : undefined;
    if ((status === 200 || status === 304) && ROUTINE.test(path)) return;
    log("info", "Request", { method, path, status, ms: Math.round(performance.now() - start), client });
  });
}
