import { betterAuth } from "better-auth/minimal";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import { z } from "zod";
import { MAX_NAME_LENGTH, PROVIDER_ID } from "@/lib/project/account";
import { log, logProblem, reasonOf } from "../log";
import { Refusal } from "../refusal";
import type { OidcSettings, Settings } from "../settings";
import type { PrismaClient } from "../store/generated/client";
import { commonOptions } from "./better-auth";
import { cleanName } from "./fields";

const DISCOVERY_TIMEOUT_MS = 10_000;
const DISCOVERY_LIFETIME_MS = 5 * 60_000;

const ENDPOINT = z.url({ protocol: /^https?$/ });
const DISCOVERY = z.object({
  issuer: ENDPOINT,
  authorization_endpoint: ENDPOINT,
  token_endpoint: ENDPOINT,
  jwks_uri: ENDPOINT,
  token_endpoint_auth_methods_supported: z.array(z.string()).default(["client_secret_basic"]),
});

/** The provider only says who someone is. Its tokens would open more, and are not stored. */
const withoutTokens = async () => ({ data: { accessToken: null, refreshToken: null, idToken: null } });

export interface Redirect {
  readonly url: string;
  readonly cookies: readonly string[];
}

/** Where the person goes when they are back from the provider. */
interface Return {
  readonly callbackURL: string;
  readonly errorCallbackURL: string;
}

/** Better Auth reads this document too, but sets no time limit and does not say what is wrong with it. */
async function discover(url: string): Promise<z.infer<typeof DISCOVERY>> {
  const response = await fetch(url, { signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS) });
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}`);
  const { data, error } = DISCOVERY.safeParse(await response.json());
  if (error) throw new Error(`${url} gives no usable "${error.issues[0]!.path.join(".")}"`);
  return data;
}

function nameIn(profile: Record<string, unknown>): string {
  const names = [profile.name, profile.preferred_username, profile.email].map((claim) =>
    typeof claim === "string" ? cleanName(claim.split("@")[0]!.slice(0, MAX_NAME_LENGTH)) : "",
  );
  return names.find(Boolean) ?? "Unnamed";
}

/** A provider's refusal, such as `invalid_client`, is an object. Only its code is fit for the log. */
function logFailure(_level: string, message: string, cause?: unknown): void {
  const code = z.object({ error: z.string() }).safeParse(cause).data?.error;
  const reason = cause instanceof Error ? reasonOf(cause) : code;
  log("warn", "Signing in through the provider failed", { step: message, reason });
}

/** The operator's OpenID Connect provider. It is first asked when someone signs in, so it may be down at start-up. */
export class Provider {
  readonly #issuer: string;
  #latest?: { origin: string; expiry: number; api: ReturnType<Provider["connect"]> };

  constructor(
    private readonly prisma: PrismaClient,
    private readonly settings: Settings,
    private readonly oidc: OidcSettings,
  ) {
    this.#issuer = oidc.issuer.replace(/\/$/, "");
  }

  isAmong(logins: readonly { accountId: string }[]): boolean {
    return logins.some(({ accountId }) => accountId.startsWith(this.#accountId("")));
  }

  async startSignIn(origin: string, to: Return): Promise<Redirect> {
    const body = { provider: PROVIDER_ID, ...to };
    const { headers, response } = await (await this.#api(origin)).signInSocial({ body, returnHeaders: true });
    return { url: response.url!, cookies: headers.getSetCookie() };
  }

  async startLinking(origin: string, cookie: string, to: Return): Promise<Redirect> {
    const api = await this.#api(origin);
    const { headers, response } = await api.linkSocialAccount({
      body: { provider: PROVIDER_ID, ...to },
      headers: new Headers({ cookie }),
      returnHeaders: true,
    });
    return { url: response.url, cookies: headers.getSetCookie() };
  }

  /** Takes the provider's answer. After a sign-in, the cookies hold the new session. */
  async finish(origin: string, cookie: string, query: URLSearchParams): Promise<Redirect> {
    const api = await this.#api(origin);
    const { headers } = await api.callbackOAuth({
      method: "GET",
      params: { id: PROVIDER_ID },
      query: Object.fromEntries(query),
      headers: new Headers({ cookie }),
      asResponse: true,
    });
    const url = headers.get("location");
    if (!url) throw new Error("Better Auth did not say where to go after the provider.");
    return { url, cookies: headers.getSetCookie() };
  }

  /** A subject is unique only within its issuer. Another provider's "1" must not open this one's account. */
  #accountId(subject: string): string {
    return `${this.#issuer} ${subject}`;
  }

  /** The redirect URI is at the origin by which the person came, and an instance of Better Auth has only one. */
  async #api(origin: string) {
    if (this.#latest?.origin !== origin || this.#latest.expiry < Date.now()) {
      this.#latest = { origin, expiry: Date.now() + DISCOVERY_LIFETIME_MS, api: this.connect(origin) };
    }
    try {
      return await this.#latest.api;
    } catch (error) {
      this.#latest = undefined;
      logProblem("Cannot use the provider in CROWFOOT_OIDC_ISSUER", (error as Error).cause ?? error);
      const message = `Crowfoot cannot reach ${this.oidc.name}. Try again in a moment, or tell whoever runs it.`;
      throw new Refusal(503, "provider-unavailable", message);
    }
  }

  private async connect(origin: string) {
    const { clientId, clientSecret } = this.oidc;
    const discoveryUrl = `${this.#issuer}/.well-known/openid-configuration`;
    const methods = (await discover(discoveryUrl)).token_endpoint_auth_methods_supported;
    const provider = genericOAuth({
      config: [
        {
          providerId: PROVIDER_ID,
          discoveryUrl,
          clientId,
          clientSecret,
          authentication: clientSecret && methods.includes("client_secret_basic") ? "basic" : "post",
          scopes: ["openid", "email", "profile"],
          pkce: true,
          requireIdTokenVerification: true,
          accountSubject: ({ profile }) => (profile.sub ? this.#accountId(String(profile.sub)) : ""),
          mapProfileToUser: (profile) => ({ name: nameIn(profile), image: undefined }),
        },
      ],
    });
    return betterAuth({
      ...(await commonOptions(this.prisma, this.settings)),
      baseURL: origin,
      plugins: [provider],
      account: {
        // Starting to sign in then writes nothing to the database.
        storeStateStrategy: "cookie",
        // Anyone can sign up with any address, so only someone who has proved both identities may join them.
        accountLinking: { disableImplicitLinking: true, trustedProviders: [PROVIDER_ID] },
      },
      databaseHooks: { account: { create: { before: withoutTokens }, update: { before: withoutTokens } } },
      onAPIError: { errorURL: "/sign-in" },
      logger: { level: "error", log: logFailure },
    }).api;
  }
}
