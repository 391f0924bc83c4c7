/** What page and server agree on about accounts. */
import type { Person } from "./people";

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 128;
export const MAX_NAME_LENGTH = 80;

/** Better Auth's name for the operator's OpenID Connect provider. It is stored, and ends the redirect URI. */
export const PROVIDER_ID = "oidc";

/** Someone as they see themselves. A guest has no address. */
export interface Me extends Person {
  readonly email?: string;
}

export interface TokenSummary {
  readonly id: string;
  readonly name: string;
  /** Its last characters. */
  readonly hint: string;
  readonly createdAt: string;
  readonly lastUsedAt: string | null;
  readonly expiresAt: string | null;
}

export interface NewToken extends TokenSummary {
  readonly token: string;
}

const SITE = "http://crowfoot.invalid";

/** `next` if it is a path on this site as a browser reads it, and the dashboard otherwise. */
export function sameSitePath(next: unknown): string {
  if (typeof next !== "string" || !next.startsWith("/") || !URL.canParse(next, SITE)) return "/";
  const { origin, pathname, search, hash } = new URL(next, SITE);
  // Without its dot, "/.//example.com" names a host.
  return origin === SITE && !pathname.startsWith("//") ? pathname + search + hash : "/";
}

/** The address of a page that leads on to `next` once the person is signed in. */
export const entryPath = (page: "sign-in" | "sign-up", next: string) =>
  next === "/" ? `/${page}` : `/${page}?next=${encodeURIComponent(next)}`;
