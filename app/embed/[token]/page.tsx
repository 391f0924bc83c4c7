import type { Metadata } from "next";
import { headers } from "next/headers";
import { notFound } from "next/navigation";
import { cache } from "react";
import { EmbedPage } from "@/components/embed/embed-page";
import { THEMES } from "@/lib/diagram/palette";
import { NONCE_HEADER } from "@/lib/server/http/security-headers";
import { services } from "@/lib/server/services";

interface Props {
  readonly params: Promise<{ token: string }>;
  readonly searchParams: Promise<{ theme?: unknown }>;
}

const nameAt = cache(
  async (token: string) => (await services().publications.find("embed", token))?.name ?? notFound(),
);

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: await nameAt((await params).token), robots: { index: false } };
}

export default async function Embed({ params, searchParams }: Props) {
  const [{ token }, query, request] = await Promise.all([params, searchParams, headers()]);
  const theme = THEMES.find((theme) => theme === query.theme);
  return (
    <>
      {/* Before the first paint, so that the frame does not flash in the reader's own theme. */}
      {theme && (
        <script
          nonce={request.get(NONCE_HEADER) ?? undefined}
          suppressHydrationWarning
          dangerouslySetInnerHTML={{ __html: `document.documentElement.dataset.theme="${theme}"` }}
        />
      )}
      <EmbedPage token={token} name={await nameAt(token)} />
    </>
  );
}
