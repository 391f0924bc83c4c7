import { type Access, type Action, authorize } from "../access";
import type { Session } from "../auth";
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

  async userId(): Promise<string | undefined> {
    this.#session ??= services().auth.findSession(this.headers.get("cookie"), { renew: true });
    return (await this.#session)?.userId;
  }

  /** Signs in as a new guest a caller who has no session. */
  async userIdOrGuest(): Promise<string> {
    return (await this.userId()) ?? (await (this.#session = services().auth.signInGuest())).userId;
  }

  async may(action: Action, projectId: string): Promise<Access> {
    return authorize(services().projects, await this.userId(), projectId, action);
  }

  /** The `Set-Cookie` values that a new or prolonged session calls for. */
  async cookies(): Promise<readonly string[]> {
    return (await this.#session?.catch(() => undefined))?.cookies ?? [];
  }
}
