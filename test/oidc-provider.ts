/** A real OpenID Connect provider on loopback. It has no sign-in form: a test says who is there. */
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

export interface Identity {
  readonly sub: string;
  readonly email?: string;
  readonly name?: string;
}

const CLIENT = { client_id: "crowfoot", client_secret: "the client's secret" };

/** It answers 503 until `open`, which needs the addresses of apps that need its own. */
export async function startOidcProvider() {
  let answer: RequestListener = (_request, response) => response.writeHead(503).end();
  const server = createServer((request, response) => {
    response.setHeader("Connection", "close");
    answer(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  let present: Identity | undefined;

  return {
    issuer,
    env: {
      CROWFOOT_OIDC_ISSUER: issuer,
      CROWFOOT_OIDC_CLIENT_ID: CLIENT.client_id,
      CROWFOOT_OIDC_CLIENT_SECRET: CLIENT.client_secret,
      CROWFOOT_OIDC_NAME: "Acme ID",
    },
    /** Who signs in next. With nobody, the provider refuses. */
    expect: (identity: Identity | undefined) => void (present = identity),
    open(origins: readonly string[]) {
      const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
      const provider = new Provider(issuer, {
        clients: [{ ...CLIENT, redirect_uris: origins.map((origin) => `${origin}/api/auth/callback/oidc`) }],
        jwks: { keys: [key] },
        cookies: { keys: ["a key for cookies"] },
        pkce: { required: () => true },
        claims: { email: ["email"], profile: ["name"] },
        features: { devInteractions: { enabled: false } },
        ttl: {
          AccessToken: 600,
          AuthorizationCode: 600,
          Grant: 600,
          IdToken: 600,
          Interaction: 600,
          Session: 600,
        },
        findAccount: (_context: unknown, accountId: string) => ({ accountId, claims: () => present }),
      });
      const serve = provider.callback();
      answer = async (request, response) => {
        if (!request.url!.startsWith("/interaction/")) return serve(request, response);
        if (!present) return provider.interactionFinished(request, response, { error: "access_denied" });
        const login = { accountId: present.sub };
        const grant = new provider.Grant({ ...login, clientId: CLIENT.client_id });
        grant.addOIDCScope("openid email profile");
        await provider.interactionFinished(request, response, {
          login,
          consent: { grantId: await grant.save() },
        });
      };
    },
    stop: () => void server.close().closeAllConnections(),
  };
}
