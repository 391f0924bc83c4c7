import { type Access, type Action, authorize } from "../access";
import type { AccountSession } from "../accounts/accounts";
import { isApiToken } from "../accounts/api-tokens";
import type { Credentials, Session } from "../auth";
import type { RateName } from "../rates";
import { Refusal } from "../refusal";
import { CLIENT_HEADER } from "./client-address";
import { services } from "../services";

/** The address at which this caller reaches Crowfoot. The gateway has checked the Host header. */
export function originOf(headers: Pick<Headers, "get">): string {
  const scheme = headers.get("x-forwarded-proto") === "https" ? "https" : "http";
  return services().settings.publicOrigin ?? `${scheme}://${headers.get("host")}`;
}

const signInRequired = (message: string) =>
  new Refusal(401, "sign-in-required", message, { "WWW-Authenticate": "Bearer" });

/** Whoever makes a request. The session is looked up when it is first needed. */
export class Caller {
  #session?: Promise<Session | undefined>;

  constructor(private readonly headers: Headers) {}

  get origin(): string {
    return originOf(this.headers);
  }

  get credentials(): Credentials {
    const token = /^Bearer +(.+)$/i.exec(this.headers.get("authorization") ?? "")?.[1];
    return { cookie: this.headers.get("cookie"), token };
  }

  session(): Promise<Session | undefined> {
    return (this.#session ??= services().auth.findSession(this.credentials, { renew: true }));
  }

  /** Refuses a caller who has no session. */
  async someone(): Promise<Session> {
    const session = await this.session();
    if (!session) throw signInRequired("You are not signed in. Sign in, or send an API token.");
    return session;
  }

  /** Refuses an API token as well, so that one which has leaked cannot take the account over. */
  async inPerson(): Promise<Session & { key: string }> {
    const { key, ...session } = await this.someone();
    if (key) return { ...session, key };
    const message = "An API token cannot manage tokens or change the account. Sign in to do that.";
    throw new Refusal(403, "token-not-allowed", message);
  }

  /** Refuses a guest as well, who could not revoke a token once their cookie is gone. */
  async account(): Promise<AccountSession> {
    const { email, ...session } = await this.inPerson();
    if (email) return { ...session, email };
    throw new Refusal(
      403,
      "account-required",
      "That needs an account. Sign up, and your projects come along.",
    );
  }

  async userId(): Promise<string | undefined> {
    return (await this.session())?.userId;
  }

  /** Refuses an API token that does not work, and a caller who has no session unless guests are welcome. */
  async admit(): Promise<void> {
    if (services().settings.guests && !isApiToken(this.credentials.token)) return;
    if (await this.session()) return;
    throw signInRequired("This Crowfoot has no guests. Sign in, or send an API token.");
  }

  /** Signs in as a new guest a caller who has no session. */
  async userIdOrGuest(): Promise<string> {
    await this.admit();
    return (await this.userId()) ?? (await (this.#session = services().auth.signInGuest())).userId;
  }

  /** The client's network address, as the gateway has worked it out. */
  get address(): string {
    return this.headers.get(CLIENT_HEADER)!;
  }

  /** Counts a use, and refuses one too many. Anyone can become a new guest, so guests count by their address. */
  async spend(rate: RateName): Promise<void> {
    const { limits } = services();
    if (!limits.has(rate)) return;
    // A conversion works while the database is down.
    const person = (await this.session().catch(() => undefined))?.person;
    await limits.spend(rate, person && !person.guest ? person.id : this.address);
  }

  async may(action: Action, projectId: string): Promise<Access> {
    return authorize(services().projects, await this.userId(), projectId, action);
  }

  /** The `Set-Cookie` values that a new or prolonged session calls for. */
  async cookies(): Promise<readonly string[]> {
    return (await this.#session?.catch(() => undefined))?.cookies ?? [];
  }
}
