import type { Metadata } from "next";
import { LinkPassword } from "@/components/sharing/link-password";

export const metadata: Metadata = { title: "Password needed", robots: { index: false } };

/** It looks nothing up, and so is the same for every link. */
export default async function PasswordPage({ params }: { params: Promise<{ token: string }> }) {
  return <LinkPassword path={`/s/${encodeURIComponent((await params).token)}`} />;
}
