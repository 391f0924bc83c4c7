import { entryPath } from "@/lib/project/account";
import { TOPICS } from "@/lib/project/protocol";
import type { Credentials, Session } from "../auth";
import type { Core } from "../core";
import { logProblem } from "../log";
import { Refusal } from "../refusal";
import { ApiTokens } from "./api-tokens";
import { cookieAfter } from "./better-auth";
import { mergeGuest } from "./guest-merge";
import { Provider, type Redirect } from "./provider";
import { hasPassword, Users } from "./users";

/** Where a request comes from. */
export interface Client {
  readonly origin: string;
  readonly address: string;
  readonly credentials: Credentials;
}

/** Someone with an account, who is signed in with a cookie. */
export type AccountSession = Session & { readonly email: string; readonly key: string };

export class Accounts {
  readonly tokens: ApiTokens;
  readonly #users: Users;
  readonly #provider?: Provider;

  constructor(private readonly core: Core) {
    const { database, settings } = core;
    this.tokens = new ApiTokens(database.prisma);
    this.#users = new Users(database.prisma);
    this.#provider = settings.oidc && new Provider(database.prisma, settings, settings.oidc);
  }

  async signUp(client: Client, details: { email: string; name: string; password: string }): Promise<Session> {
    const { email, password } = details;
    if (!this.core.settings.signUp) {
      throw new Refusal(
        403,
        "sign-up-closed",
        "Sign-up is closed. Ask whoever runs this Crowfoot for an account.",
      );
    }
    await this.#spendAttempt(client, email);
    if (!(await this.#users.add(details))) {
      throw new Refusal(
        409,
        "email-taken",
        "There is already an account with this address. Sign in instead.",
      );
    }
    const session = await this.#sessionFor(email, password);
    await this.#adoptGuest(client, session);
    return session;
  }

  async signIn(client: Client, email: string, password: string): Promise<Session> {
    const refund = await this.#spendAttempt(client, email);
    const session = await this.#sessionFor(email, password);
    await refund();
    await this.#adoptGuest(client, session);
    return session;
  }

  /** Gives the `Set-Cookie` values that clear the cookie. */
  async signOut({ credentials: { cookie } }: Client): Promise<readonly string[]> {
    const session = await this.core.auth.findSession({ cookie });
    const cookies = await this.core.auth.signOut({ cookie });
    if (session) await this.core.collaboration.reviewPerson(session.userId);
    return cookies;
  }

  async signOutElsewhere({ userId, key }: AccountSession): Promise<void> {
    await this.#users.endSessions(userId, key);
    await this.core.collaboration.reviewPerson(userId);
  }

  async changePassword(
    client: Client,
    session: AccountSession,
    current: string,
    next: string,
  ): Promise<void> {
    const { userId, email, key } = session;
    const refund = await this.#spendAttempt(client, email);
    if (!(await this.#users.isPasswordOf(userId, current))) {
      throw new Refusal(400, "wrong-password", "That is not your current password.");
    }
    await refund();
    await this.#users.changePassword(userId, next, key);
    await this.core.collaboration.reviewPerson(userId);
  }

  async rename(userId: string, name: string): Promise<void> {
    await this.#users.rename(userId, name);
    await this.core.collaboration.reviewPerson(userId);
  }

  async revokeToken(userId: string, id: string): Promise<void> {
    await this.tokens.revoke(userId, id);
    await this.core.collaboration.reviewPerson(userId);
  }

  /** The ways in which the person can sign in. */
  async loginsOf(userId: string): Promise<{ password: boolean; provider: boolean }> {
    const logins = await this.#users.loginsOf(userId);
    return { password: hasPassword(logins), provider: this.#provider?.isAmong(logins) ?? false };
  }

  startProviderSignIn({ origin }: Client, next: string): Promise<Redirect> {
    const to = { callbackURL: next, errorCallbackURL: entryPath("sign-in", next) };
    return this.#requireProvider().startSignIn(origin, to);
  }

  startLinking({ origin, credentials }: Client): Promise<Redirect> {
    const to = { callbackURL: "/account", errorCallbackURL: "/account" };
    return this.#requireProvider().startLinking(origin, credentials.cookie ?? "", to);
  }

  /** A browser has come back from the provider, so even a failure leads to a page. */
  async finishWithProvider(client: Client, query: URLSearchParams): Promise<Redirect> {
    const provider = this.#requireProvider();
    try {
      const redirect = await provider.finish(client.origin, client.credentials.cookie ?? "", query);
      const session = await this.core.auth.findSession({ cookie: cookieAfter(redirect.cookies) });
      if (session) await this.#adoptGuest(client, session);
      return redirect;
    } catch (error) {
      logProblem("Signing in through the provider failed", error);
      return { url: "/sign-in?error=failed", cookies: [] };
    }
  }

  #requireProvider(): Provider {
    if (this.#provider) return this.#provider;
    throw new Refusal(404, "no-provider", "This Crowfoot has no single sign-on. Sign in with a password.");
  }

  async #sessionFor(email: string, password: string): Promise<Session> {
    const session = await this.core.auth.signIn(email, password);
    if (!session) throw new Refusal(401, "wrong-password", "The email address or the password is wrong.");
    return session;
  }

  /** It is counted before the password is checked, or many guesses at once would all get through. Gives the refund. */
  async #spendAttempt({ address }: Client, email: string): Promise<() => Promise<unknown>> {
    const { limits } = this.core;
    const keys = [address, email];
    for (const key of keys) await limits.spend("sign-in", key);
    return () => Promise.all(keys.map((key) => limits.refund("sign-in", key)));
  }

  /** If this fails, the new cookie is not sent. So the guest keeps theirs, and can try again. */
  async #adoptGuest({ credentials }: Client, { person }: Session): Promise<void> {
    const { auth, database, collaboration } = this.core;
    const guest = await auth.findGuest(credentials);
    if (!guest) return;
    const projectIds = await mergeGuest(database.prisma, guest.id, person);
    await Promise.all([guest, person].map(({ id }) => collaboration.reviewPerson(id)));
    // Members and authors have a new name on other people's pages.
    for (const id of projectIds) {
      for (const topic of TOPICS) collaboration.announce(id, { type: "changed", topic });
    }
  }
}
