import { type Access, type Action, authorize } from "../access";
import type { Session } from "../auth";
import type { RateName } from "../rates";
import { Refusal } from "../refusal";
import { CLIENT_HEADER } from "./client-address";
import { services } from "../services";

/** The address at which this caller reaches Crowfoot. The gateway has checked the Host header. */
export function originOf(headers: Pick<Headers, "get">): string {
  const scheme = headers.get("x-forwarded-proto") === "https" ? "https" : "http";
  return services().settings.publicOrigin ?? `${scheme}://${headers.get("host")}`;
}

/** Whoever makes a request. The session is looked up when it is first needed. */
export class Caller {
  #session?: Promise<Session | undefined>;

  constructor(private readonly headers: Headers) {}

  get origin(): string {
    return originOf(this.headers);
  }

  session(): Promise<Session | undefined> {
    const token = /^Bearer +(\S+)$/i.exec(this.headers.get("authorization") ?? "")?.[1];
    const cookie = this.headers.get("cookie");
    return (this.#session ??= services().auth.findSession({ cookie, token }, { renew: true }));
  }

  async userId(): Promise<string | undefined> {
    return (await this.session())?.userId;
  }

  /** Refuses a caller who has no session, unless guests are welcome. */
  async admit(): Promise<void> {
    if (services().settings.guests || (await this.session())) return;
    const message = "This Crowfoot has no guests. Sign in, or send an API token.";
    throw new Refusal(401, "sign-in-required", message, { "WWW-Authenticate": "Bearer" });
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
