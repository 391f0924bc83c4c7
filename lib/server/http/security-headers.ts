import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Settings } from "../settings";

/** Carries a page's nonce to the layout. */
export const NONCE_HEADER = "x-crowfoot-nonce";

/** An SVG that is opened by its address may draw, and nothing else. */
const DATA_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; frame-ancestors 'none'; sandbox";

const isEmbed = (path: string) => /^\/embed\/[^/]+$/.test(path);
/** A worker is held to the policy that comes with its script, so it may compile WebAssembly where a page may not. */
const isScript = (path: string) => path.startsWith("/_next/static/");
const isData = (path: string) => /^\/(api|image)\//.test(path);

/** Monaco, React Flow and Radix all write styles as they run, so those cannot be held to a nonce. */
function pagePolicy(path: string, nonce: string, socketOrigin: string): string {
  const compiling = isScript(path) ? " 'wasm-unsafe-eval'" : "";
  const reloading = process.env.CROWFOOT_DEV === "1" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${compiling}${reloading}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    // Safari does not count a socket as 'self'.
    `connect-src 'self' ${socketOrigin}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    ...(isEmbed(path) ? [] : ["frame-ancestors 'none'"]),
  ].join("; ");
}

/** Only an embed may be framed. It shows the same to everyone, and has nothing to click that changes anything. */
export function setSecurityHeaders(
  { url = "", headers }: IncomingMessage,
  response: ServerResponse,
  { publicOrigin }: Pick<Settings, "publicOrigin">,
): void {
  const path = url.split("?")[0]!;
  const nonce = randomBytes(16).toString("base64");
  const host = /^[\w.:-]+$/.test(headers.host ?? "") ? `ws://${headers.host} wss://${headers.host}` : "";
  const socketOrigin = publicOrigin?.replace(/^http/, "ws") ?? host;
  const policy = isData(path) ? DATA_POLICY : pagePolicy(path, nonce, socketOrigin);
  // Next.js finds the nonce for its own scripts in the request.
  Object.assign(headers, { "content-security-policy": policy, [NONCE_HEADER]: nonce });
  response.setHeader("Content-Security-Policy", policy);
  if (!isEmbed(path)) response.setHeader("X-Frame-Options", "DENY");
  response.setHeader("X-Content-Type-Options", "nosniff");
  response.setHeader("Referrer-Policy", "same-origin");
}
