import { createHash } from "node:crypto";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { betterAuth } from "better-auth/minimal";
import { anonymous } from "better-auth/plugins/anonymous";
import type { Person } from "@/lib/project/people";
import { personOf, UNNAMED } from "./people";
import type { Settings } from "./settings";
import type { PrismaClient } from "./store/generated/client";
import { secretNamed } from "./store/secrets";

const DAY_SECONDS = 24 * 60 * 60;

export interface Session {
  readonly userId: string;
  readonly person: Person;
  /** `Set-Cookie` values for the reply. */
  readonly cookies: readonly string[];
}

export interface Credentials {
  /** The Cookie header. */
  readonly cookie?: string | null;
  /** A personal API token. If there is one, the cookie does not count. */
  readonly token?: string;
}

export interface Auth {
  /** `renew` prolongs the session, and is for a caller that can send cookies back. */
  findSession(credentials: Credentials, options?: { renew: boolean }): Promise<Session | undefined>;
  signInGuest(): Promise<Session>;
}

export async function createAuth(prisma: PrismaClient, { publicOrigin }: Settings): Promise<Auth> {
  const secret = await secretNamed(prisma, "auth");
  const { api } = betterAuth({
    secret,
    baseURL: publicOrigin ?? "http://localhost",
    database: prismaAdapter(prisma, { provider: "postgresql" }),
    plugins: [anonymous({ generateName: () => UNNAMED, disableDeleteAnonymousUser: true })],
    // A guest has nothing but the cookie, so it lasts as long as browsers allow.
    session: { expiresIn: 400 * DAY_SECONDS, updateAge: DAY_SECONDS },
    advanced: {
      useSecureCookies: publicOrigin?.startsWith("https:") ?? false,
      // Browsers share cookies between ports. Under one name, a second installation would sign guests out of this.
      cookiePrefix: `crowfoot-${createHash("sha256").update(secret).digest("hex").slice(0, 8)}`,
    },
    telemetry: { enabled: false },
    // Its errors reach the caller, which reports them once.
    logger: { disabled: true },
  });

  return {
    async findSession({ cookie }, options) {
      if (!cookie) return undefined;
      const { headers, response } = await api.getSession({
        headers: new Headers({ cookie }),
        query: { disableRefresh: !options?.renew },
        returnHeaders: true,
      });
      return response
        ? { userId: response.user.id, person: personOf(response.user), cookies: headers.getSetCookie() }
        : undefined;
    },
    async signInGuest() {
      const { headers, response } = await api.signInAnonymous({
        headers: new Headers(),
        returnHeaders: true,
      });
      return { userId: response.user.id, person: personOf(response.user), cookies: headers.getSetCookie() };
    },
  };
}
