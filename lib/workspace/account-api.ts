import { type Me, type NewToken, PROVIDER_ID, type TokenSummary } from "@/lib/project/account";
import type { Person } from "@/lib/project/people";
import { call } from "./request";

/** Better Auth's paths are beside the API's, not under them. */
const callAuth = <Reply>(path: string, json: object = {}) => call<Reply>("POST", `/../auth/${path}`, json);

export const signUp = (details: { name: string; email: string; password: string }) =>
  callAuth("sign-up/email", details);
export const signIn = (details: { email: string; password: string }) => callAuth("sign-in/email", details);
export const signOut = () => callAuth("sign-out");
export const signOutElsewhere = () => callAuth("revoke-other-sessions");
export const changePassword = (passwords: { currentPassword: string; newPassword: string }) =>
  callAuth("change-password", passwords);

/** These give the provider's page to go to. */
export const startProviderSignIn = (next: string) =>
  callAuth<{ url: string }>("sign-in/social", { provider: PROVIDER_ID, callbackURL: next });
export const startLinking = () => callAuth<{ url: string }>("link-social", { provider: PROVIDER_ID });

export async function renameMe(name: string): Promise<Person> {
  const me = await call<Me>("PATCH", "/me", { name });
  return { id: me.id, name: me.name, guest: me.guest };
}

export const listTokens = async (signal: AbortSignal) =>
  (await call<{ tokens: TokenSummary[] }>("GET", "/me/tokens", undefined, signal)).tokens;
export const createToken = (details: { name: string; expiresAt?: string }) =>
  call<NewToken>("POST", "/me/tokens", details);
export const revokeToken = (id: string) => call<void>("DELETE", `/me/tokens/${id}`);
