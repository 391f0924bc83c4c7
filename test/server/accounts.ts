import type { Me } from "@/lib/project/account";
import type { Visitor } from "./visitor";

export const PASSWORD = "a long enough password";

let signUps = 0;

/** Gives the visitor an account, with all that they had as a guest. */
export async function signUp(
  visitor: Visitor,
  { email, name = "Ada Lovelace", password = PASSWORD }: { email: string; name?: string; password?: string },
): Promise<Me> {
  const response = await visitor.call("POST", "/api/auth/sign-up/email", {
    json: { email, name, password },
    // Sign-ups are limited by address, so each claims another, as if through a proxy.
    headers: { "x-forwarded-for": `203.0.113.${signUps++ % 256}` },
  });
  if (!response.ok) throw new Error(`Signing up ${email}: ${response.status} ${await response.text()}`);
  return (await response.json()).user;
}

export function signIn(visitor: Visitor, email: string, password = PASSWORD): Promise<Response> {
  return visitor.call("POST", "/api/auth/sign-in/email", { json: { email, password } });
}
