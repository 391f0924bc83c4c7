import type { EmbedReply } from "@/lib/project/sharing";
import { readReply } from "./request";

export type EmbedNews =
  | { readonly kind: "changed"; readonly reply: EmbedReply }
  | { readonly kind: "unchanged" | "unpublished" | "unreachable" };

const TIMEOUT_MS = 60_000;

/** Asks an embed's data route what has changed since it last answered. */
export class EmbedFeed {
  #tag: string | null = null;

  constructor(private readonly url: string) {}

  async next(): Promise<EmbedNews> {
    try {
      const response = await fetch(this.url, {
        cache: "no-store",
        credentials: "omit",
        headers: this.#tag ? { "If-None-Match": this.#tag } : {},
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      if (response.status === 304) return { kind: "unchanged" };
      if (response.status === 404) {
        this.#tag = null;
        return { kind: "unpublished" };
      }
      const reply = readReply<EmbedReply>(response.status, await response.text());
      this.#tag = response.headers.get("ETag");
      return { kind: "changed", reply };
    } catch {
      return { kind: "unreachable" };
    }
  }
}
