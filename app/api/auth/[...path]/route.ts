/** Better Auth's paths, as far as Crowfoot uses them. No other endpoint of it can be reached. */
import { PROVIDER_ID } from "@/lib/project/account";
import {
  PASSWORD_CHANGE,
  PROVIDER_CHOICE,
  PROVIDER_SIGN_IN,
  SIGN_IN,
  SIGN_UP,
} from "@/lib/server/accounts/bodies";
import { readJson } from "@/lib/server/http/body";
import { route } from "@/lib/server/http/route";
import { meOf } from "@/lib/server/people";
import { Refusal } from "@/lib/server/refusal";

type Handler = NonNullable<Parameters<typeof route<never>>[0]["GET"]>;

const setting = (cookies: readonly string[]) =>
  cookies.map((cookie): [string, string] => ["Set-Cookie", cookie]);
const reply = (json: object, cookies: readonly string[] = []) =>
  Response.json(json, { headers: setting(cookies) });

// One that replaces the cookie must not ask for `caller.session()`, which may send the old one again, prolonged.
const ENDPOINTS: Readonly<Record<string, Handler>> = {
  async "POST sign-up/email"({ request, caller, accounts }) {
    const session = await accounts.signUp(caller, await readJson(request, SIGN_UP));
    return reply({ user: meOf(session) }, session.cookies);
  },

  async "POST sign-in/email"({ request, caller, accounts }) {
    const { email, password } = await readJson(request, SIGN_IN);
    const session = await accounts.signIn(caller, email, password);
    return reply({ user: meOf(session) }, session.cookies);
  },

  async "POST sign-in/social"({ request, caller, accounts }) {
    const { callbackURL } = await readJson(request, PROVIDER_SIGN_IN);
    const { url, cookies } = await accounts.startProviderSignIn(caller, callbackURL);
    return reply({ url }, cookies);
  },

  async "POST link-social"({ request, caller, accounts }) {
    await caller.account();
    await readJson(request, PROVIDER_CHOICE);
    const { url, cookies } = await accounts.startLinking(caller);
    return reply({ url }, cookies);
  },

  async [`GET callback/${PROVIDER_ID}`]({ query, caller, accounts }) {
    const { url, cookies } = await accounts.finishWithProvider(caller, query);
    return new Response(null, { status: 302, headers: [["Location", url], ...setting(cookies)] });
  },

  async "GET get-session"({ caller }) {
    const session = await caller.session();
    return Response.json(session ? { user: meOf(session) } : null);
  },

  async "POST change-password"({ request, caller, accounts }) {
    const session = await caller.account();
    const { currentPassword, newPassword } = await readJson(request, PASSWORD_CHANGE);
    await accounts.changePassword(caller, session, currentPassword, newPassword);
    return reply({ user: meOf(session) });
  },

  async "POST revoke-other-sessions"({ caller, accounts }) {
    await accounts.signOutElsewhere(await caller.account());
    return reply({ status: true });
  },

  async "POST sign-out"({ caller, accounts }) {
    return reply({ success: true }, await accounts.signOut(caller));
  },
};

const dispatch: Handler = (call) => {
  const { method, url } = call.request;
  const endpoint = ENDPOINTS[`${method} ${new URL(url).pathname.slice("/api/auth/".length)}`];
  if (!endpoint) throw new Refusal(404, "not-found", `There is no such ${method} route under /api/auth.`);
  return endpoint(call);
};

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({ GET: dispatch, POST: dispatch });
