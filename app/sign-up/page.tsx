import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { SignUp } from "@/components/account/sign-up";
import { entryPath } from "@/lib/project/account";
import { entryOf, type PageQuery } from "@/lib/server/http/page-session";

export const metadata: Metadata = { title: "Sign up" };

export default async function SignUpPage({ searchParams }: { searchParams: Promise<PageQuery> }) {
  const entry = await entryOf(await searchParams);
  if (!entry.signUp) redirect(entryPath("sign-in", entry.next));
  return <SignUp {...entry} />;
}
