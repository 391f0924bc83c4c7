import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { entryPath, sameSitePath } from "@/lib/project/account";
import { hasChosenName } from "../people";
import { services } from "../services";

export type PageQuery = Readonly<Record<string, string | string[] | undefined>>;

/** The session of whoever asks for the page that is being rendered. It is looked up once for the request. */
export const pageSession = cache(async () => {
  const cookie = (await headers()).get("cookie");
  return services().auth.findSession({ cookie });
});

/** When guests are turned off, sends someone with no session to sign in, and from there back to this address. */
export async function admitToPage(path: string, query: PageQuery = {}): Promise<void> {
  // The build tries each page, and has no services. It stops at the first use of the request.
  await headers();
  if (services().settings.guests || (await pageSession())) return;
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, values = []]) => [values].flat().map((value) => [name, value])),
  );
  redirect(entryPath("sign-in", search.size > 0 ? `${path}?${search}` : path));
}

/** What the pages for signing in and up show. Someone who is signed in already is sent on. */
export async function entryOf(query: PageQuery) {
  const next = sameSitePath(query.next);
  if ((await pageSession())?.email) redirect(next);
  const { auth, settings } = services();
  const guest = await auth.findGuest({ cookie: (await headers()).get("cookie") });
  return {
    next,
    guest: guest && { name: hasChosenName(guest) ? guest.name : "" },
    guests: settings.guests,
    signUp: settings.signUp,
    provider: settings.oidc?.name,
    providerError: query.error?.toString(),
  };
}
