import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { AccountPage } from "@/components/account/account-page";
import { entryPath } from "@/lib/project/account";
import { pageSession, type PageQuery } from "@/lib/server/http/page-session";
import { services } from "@/lib/server/services";

export const metadata: Metadata = { title: "Your account" };

export default async function Account({ searchParams }: { searchParams: Promise<PageQuery> }) {
  const session = await pageSession();
  if (!session?.email) redirect(entryPath("sign-in", "/account"));
  const { accounts, settings } = services();
  const logins = await accounts.loginsOf(session.userId);
  const error = (await searchParams).error?.toString();
  const provider = settings.oidc && { name: settings.oidc.name, linked: logins.provider, error };
  return <AccountPage hasPassword={logins.password} provider={provider} />;
}
