/** Versions as they travel in an archive: readable, and with nothing that means something only here. */
import { z } from "zod";
import { MAX_VERSION_NAME_LENGTH, VERSION_REASONS } from "@/lib/project/versions";
import type { Prisma } from "../store/generated/client";
import { newId } from "../store/ids";
import { asColumn, asOneLine, detailsOf } from "./details";
import type { PackedContent } from "./packing";

export { packContent, type PackedContent, unpackContent } from "./packing";

const line = (length: number) => z.string().max(length).transform(asOneLine);
const time = z.iso.datetime({ offset: true }).refine((text) => Date.parse(text) > 0, "must be after 1970");
const name = line(MAX_VERSION_NAME_LENGTH)
  .nullish()
  .transform((text) => text || null);
const tableNames = z.object({ count: z.int().min(0), names: z.array(line(1000)).max(100) });

/** Every later release must read this. */
export const PORTABLE_VERSION = z.object({
  createdAt: time,
  name,
  reason: z.enum(VERSION_REASONS),
  authors: z.array(line(1000)),
  summary: z
    .object({
      added: tableNames,
      removed: tableNames,
      changed: tableNames,
      text: z.boolean(),
      layout: z.boolean(),
    })
    .nullable()
    .default(null),
  restoredFrom: z.object({ createdAt: time, name }).nullable().default(null),
});

export type PortableVersion = z.output<typeof PORTABLE_VERSION>;

export interface PackedVersion extends PackedContent {
  readonly metadata: PortableVersion;
}

/** The oldest first. */
export async function exportVersions(
  prisma: Prisma.TransactionClient,
  projectId: string,
): Promise<PackedVersion[]> {
  const listed = await prisma.version.findMany({
    where: { projectId },
    orderBy: { createdAt: "asc" },
    select: { id: true },
  });
  const versions: PackedVersion[] = [];
  // One at a time, so that saves get their turn in between. One may have been thinned out by then.
  for (const where of listed) {
    const row = await prisma.version.findUnique({ where });
    if (!row) continue;
    const details = detailsOf(row);
    const metadata = PORTABLE_VERSION.parse({
      ...details,
      createdAt: row.createdAt.toISOString(),
      name: row.name,
      authors: details.authors.map((author) => author.name),
    });
    versions.push({ metadata, content: row.content, digest: row.digest });
  }
  return versions;
}

/** Gives a new project its versions, the oldest first. */
export async function importVersions(
  tx: Prisma.TransactionClient,
  projectId: string,
  versions: readonly PackedVersion[],
): Promise<void> {
  // Times order the versions, so no two are the same, and none is in the future.
  let later = Date.now();
  for (const { metadata, content, digest } of versions.toReversed()) {
    const { createdAt, name, authors, ...details } = metadata;
    later = Math.min(Date.parse(createdAt), later - 1);
    await tx.version.createMany({
      data: {
        id: newId(),
        projectId,
        name,
        createdAt: new Date(later),
        details: asColumn({ ...details, authors: authors.map((name) => ({ id: null, name })) }),
        digest,
        content: new Uint8Array(content),
      },
    });
  }
}
