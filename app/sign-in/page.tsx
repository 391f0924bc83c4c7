import type { Metadata } from "next";
import { SignIn } from "@/components/account/sign-in";
import { entryOf, type PageQuery } from "@/lib/server/http/page-session";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: Promise<PageQuery> }) {
  return <SignIn {...await entryOf(await searchParams)} />;
}
