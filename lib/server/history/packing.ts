/** A version's content as it is stored. These take long for a large project, so they belong on a pool thread. */
import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import type { ProjectContent } from "@/lib/project/content";

export interface PackedContent {
  /** Gzipped JSON. */
  readonly content: Uint8Array;
  /** A hash of that JSON. */
  readonly digest: string;
}

export function packContent({ files, positions }: ProjectContent): PackedContent {
  // The keys are spelt out, so that the digest does not depend on their order in what is given.
  const json = JSON.stringify({
    files: files.map(({ name, dbml }) => ({ name, dbml })),
    positions: positions.map(({ view, node, x, y }) => ({ view, node, x, y })),
  });
  return { content: gzipSync(json), digest: createHash("sha256").update(json).digest("hex") };
}

/** For what {@link packContent} made: it checks nothing. */
export const unpackContent = (content: Uint8Array): ProjectContent =>
  JSON.parse(gunzipSync(content).toString());
