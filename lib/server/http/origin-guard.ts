import type { IncomingHttpHeaders } from "node:http";
import { Refusal } from "../refusal";
import { isLoopback, type Settings } from "../settings";

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

function isOwnOrigin(
  origin: string,
  host: string,
  { publicOrigin }: Pick<Settings, "publicOrigin">,
): boolean {
  if (origin === publicOrigin) return true;
  if (!URL.canParse(origin)) return false;
  // A proxy may have ended TLS, so the scheme is the origin's own unless the operator has named one.
  const { protocol, hostname } = new URL(origin);
  if (publicOrigin && hostname === new URL(publicOrigin).hostname && !isLoopback(hostname)) return false;
  return /^https?:$/.test(protocol) && origin === new URL(`${protocol}//${host}`).origin;
}

/**
 * Keeps other sites' pages away. When local, Crowfoot can reach this machine's databases, so it also refuses a
 * foreign name that has been pointed at this machine. A write with no Origin does not come from such a page,
 * unless a proxy or an extension has removed it, and then the browser's Sec-Fetch-Site still tells.
 */
export function refuseForeign(
  { host = "", origin, "sec-fetch-site": site }: IncomingHttpHeaders,
  changesState: boolean,
  settings: Pick<Settings, "local" | "publicOrigin">,
): Refusal | undefined {
  if (!HOST.test(host) || !URL.canParse(`http://${host}`)) {
    return new Refusal(400, "bad-host", "The request's Host header is missing, or is not a host name.");
  }
  if (settings.local && !isLoopback(new URL(`http://${host}`).hostname)) {
    const advice = "To reach it under another name, set CROWFOOT_URL to that address.";
    return new Refusal(403, "foreign-host", `This Crowfoot answers only as localhost. ${advice}`);
  }
  const isForeign =
    origin === undefined
      ? changesState && (site === "cross-site" || site === "same-site")
      : (settings.local || changesState) && !isOwnOrigin(origin, host, settings);
  if (isForeign) {
    const advice = "If that site is this Crowfoot behind a proxy, set CROWFOOT_URL to its address.";
    return new Refusal(403, "foreign-origin", `Requests from another site's pages are refused. ${advice}`);
  }
  return undefined;
}
