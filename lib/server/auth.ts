import { isAPIError } from "better-auth/api";
import { betterAuth } from "better-auth/minimal";
import { anonymous } from "better-auth/plugins/anonymous";
import type { Person } from "@/lib/project/people";
import { ApiTokens, isApiToken } from "./accounts/api-tokens";
import { commonOptions } from "./accounts/better-auth";
import { personOf, UNNAMED } from "./people";
import type { Settings } from "./settings";
import type { PrismaClient } from "./store/generated/client";

export interface Session {
  readonly userId: string;
  readonly person: Person;
  /** A guest has none. It is not for other people's eyes. */
  readonly email?: string;
  /** Names a browser's session in the database. An API token has none. */
  readonly key?: string;
  /** `Set-Cookie` values for the reply. */
  readonly cookies: readonly string[];
}

export interface Credentials {
  /** The Cookie header. */
  readonly cookie?: string | null;
  /** A bearer value. If it has the form of a personal API token, the cookie does not count. */
  readonly token?: string;
}

export interface Auth {
  /**
   * `renew` prolongs the session, and is for a caller that can send cookies back. An API token that does not work
   * is a `Refusal`.
   */
  findSession(credentials: Credentials, options?: { renew: boolean }): Promise<Session | undefined>;
  /** The guest whose cookie this is, even when guests are turned off. */
  findGuest(credentials: Credentials): Promise<Person | undefined>;
  signInGuest(): Promise<Session>;
  /** Gives nothing for a wrong address or password. */
  signIn(email: string, password: string): Promise<Session | undefined>;
  /** Gives the `Set-Cookie` values that clear the cookie. */
  signOut(credentials: Credentials): Promise<readonly string[]>;
}

type User = Parameters<typeof personOf>[0] & { email: string };

function sessionOf(user: User, key?: string, reply?: Headers): Session {
  const person = personOf(user);
  const email = person.guest ? undefined : user.email;
  return { userId: user.id, person, email, key, cookies: reply?.getSetCookie() ?? [] };
}

export async function createAuth(prisma: PrismaClient, settings: Settings): Promise<Auth> {
  const tokens = new ApiTokens(prisma);
  const { api } = betterAuth({
    ...(await commonOptions(prisma, settings)),
    plugins: [anonymous({ generateName: () => UNNAMED, disableDeleteAnonymousUser: true })],
  });

  async function findByCookie({ cookie }: Credentials, renew = false): Promise<Session | undefined> {
    if (!cookie) return undefined;
    const { headers, response } = await api.getSession({
      headers: new Headers({ cookie }),
      query: { disableRefresh: !renew },
      returnHeaders: true,
    });
    return response ? sessionOf(response.user, response.session.token, headers) : undefined;
  }

  return {
    async findSession(credentials, options) {
      if (isApiToken(credentials.token)) return sessionOf(await tokens.holderOf(credentials.token));
      const session = await findByCookie(credentials, options?.renew);
      return session?.person.guest && !settings.guests ? undefined : session;
    },
    async findGuest(credentials) {
      const person = (await findByCookie(credentials))?.person;
      return person?.guest ? person : undefined;
    },
    async signInGuest() {
      const { headers, response } = await api.signInAnonymous({
        headers: new Headers(),
        returnHeaders: true,
      });
      return sessionOf(response.user, response.token, headers);
    },
    async signIn(email, password) {
      try {
        const { headers, response } = await api.signInEmail({
          body: { email, password },
          headers: new Headers(),
          returnHeaders: true,
        });
        return sessionOf(response.user, response.token, headers);
      } catch (error) {
        if (isAPIError(error) && error.body?.code === "INVALID_EMAIL_OR_PASSWORD") return undefined;
        throw error;
      }
    },
    async signOut({ cookie }) {
      const request = new Headers({ cookie: cookie ?? "" });
      return (await api.signOut({ headers: request, returnHeaders: true })).headers.getSetCookie();
    },
  };
}
