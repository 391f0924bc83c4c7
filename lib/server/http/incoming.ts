import { IncomingMessage } from "node:http";
import { Refusal } from "../refusal";

const METHODS = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);

/**
 * Node takes every request with an Upgrade header for a socket. Java's client and `curl --http2` offer HTTP/2
 * in that way on ordinary requests, which must simply be answered.
 */
export class GatewayRequest extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

/** Next.js answers these with a bare 400 or 500. */
export function refuseUnroutable(method: string, url: string): Refusal | undefined {
  if (!METHODS.has(method)) return new Refusal(405, "method-not-allowed", `No route takes ${method}.`);
  try {
    decodeURIComponent(url.split("?")[0]!);
    return undefined;
  } catch {
    return new Refusal(400, "bad-request", "The path has a % that is not part of a UTF-8 escape.");
  }
}
