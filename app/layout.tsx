import "@fontsource-variable/inter";
import "@fontsource-variable/jetbrains-mono";
import "./globals.css";
import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { MeProvider } from "@/components/account/me";
import { Providers } from "@/components/ui/providers";
import { THEME_SCRIPT } from "@/components/ui/theme-script";
import { pageSession } from "@/lib/server/http/page-session";
import { NONCE_HEADER } from "@/lib/server/http/security-headers";
import { services } from "@/lib/server/services";

export const metadata: Metadata = {
  title: { default: "Crowfoot", template: "%s · Crowfoot" },
  description: "A collaborative designer for database schemas.",
};

export default async function RootLayout({ children }: { children: ReactNode }) {
  const nonce = (await headers()).get(NONCE_HEADER) ?? undefined;
  // With the database down, the page itself says so.
  const session = await pageSession().catch(() => undefined);
  const { signUp, oidc } = services().settings;
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script nonce={nonce} suppressHydrationWarning dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        <MeProvider person={session?.person} email={session?.email} maySignUp={signUp || oidc !== undefined}>
          <Providers>{children}</Providers>
        </MeProvider>
      </body>
    </html>
  );
}
