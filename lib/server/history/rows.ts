/** Reading and naming versions. */
import type { Version, VersionAuthor, VersionPage } from "@/lib/project/versions";
import { PERSON_FIELDS, personOf } from "../people";
import { Refusal } from "../refusal";
import type { Prisma, PrismaClient } from "../store/generated/client";
import { isWellFormed } from "../store/ids";
import { detailsOf } from "./details";

const MAX_NAMED_VERSIONS = 1000;

export const WITHOUT_CONTENT = { id: true, name: true, createdAt: true, details: true } as const;
export type VersionRow = Prisma.VersionGetPayload<{ select: typeof WITHOUT_CONTENT }>;

export interface PageRequest {
  readonly before?: string;
  readonly limit: number;
  readonly named: boolean;
}

export const noSuchVersion = () =>
  new Refusal(404, "version-not-found", "This project has no such version. It may have been thinned out.");

/**
 * Does `work` in a transaction that no other change to the project's versions or log overlaps. An append takes the
 * same lock first, so the two cannot deadlock. Gives undefined if the project has been deleted.
 */
export function withProjectLocked<T>(
  prisma: PrismaClient,
  projectId: string,
  work: (tx: Prisma.TransactionClient) => Promise<T>,
): Promise<T | undefined> {
  return prisma.$transaction(async (tx) => {
    const found = await tx.$queryRaw<
      unknown[]
    >`SELECT id FROM "Project" WHERE id = ${projectId} FOR NO KEY UPDATE`;
    return found.length > 0 ? work(tx) : undefined;
  });
}

/** People by their present names, in the order given. Someone whose account is gone is left out. */
export async function authorsById(prisma: PrismaClient, ids: readonly string[]): Promise<VersionAuthor[]> {
  if (ids.length === 0) return [];
  const users = await prisma.user.findMany({ where: { id: { in: [...ids] } }, select: PERSON_FIELDS });
  const names = new Map(users.map((user) => [user.id, personOf(user).name]));
  return ids.flatMap((id) => (names.has(id) ? { id, name: names.get(id)! } : []));
}

export async function describeVersions(
  prisma: PrismaClient,
  rows: readonly VersionRow[],
): Promise<Version[]> {
  const ids = new Set(rows.flatMap((row) => detailsOf(row).authors.flatMap(({ id }) => id ?? [])));
  const present = new Map((await authorsById(prisma, [...ids])).map((author) => [author.id, author]));
  return rows.map((row) => {
    const { reason, authors, summary, restoredFrom } = detailsOf(row);
    return {
      id: row.id,
      createdAt: row.createdAt.toISOString(),
      name: row.name,
      reason,
      authors: authors.map((author) => present.get(author.id) ?? author),
      summary,
      restoredFrom,
    };
  });
}

export async function listVersions(
  prisma: PrismaClient,
  projectId: string,
  { before, limit, named }: PageRequest,
): Promise<VersionPage> {
  const rows = await prisma.version.findMany({
    where: {
      projectId,
      ...(before && { createdAt: { lt: new Date(before) } }),
      ...(named && { name: { not: null } }),
    },
    orderBy: { createdAt: "desc" },
    select: WITHOUT_CONTENT,
    take: limit + 1,
  });
  const versions = await describeVersions(prisma, rows.slice(0, limit));
  return { versions, next: rows.length > limit ? versions.at(-1)!.createdAt : null };
}

export async function findVersion(
  prisma: Prisma.TransactionClient,
  projectId: string,
  id: string,
): Promise<VersionRow> {
  const row =
    isWellFormed(id) &&
    (await prisma.version.findFirst({ where: { id, projectId }, select: WITHOUT_CONTENT }));
  if (!row) throw noSuchVersion();
  return row;
}

/** The newest version, or the newest before a given time. */
export function lastVersion(prisma: Prisma.TransactionClient, projectId: string, before?: Date) {
  return prisma.version.findFirst({
    where: { projectId, createdAt: { lt: before } },
    orderBy: { createdAt: "desc" },
    select: { ...WITHOUT_CONTENT, digest: true },
  });
}

export async function packedContentOf(prisma: PrismaClient, id: string): Promise<Uint8Array> {
  const row = await prisma.version.findUnique({ where: { id }, select: { content: true } });
  if (!row) throw noSuchVersion();
  return row.content;
}

export async function refuseUnlessRoomForName(
  tx: Prisma.TransactionClient,
  projectId: string,
): Promise<void> {
  if ((await tx.version.count({ where: { projectId, name: { not: null } } })) < MAX_NAMED_VERSIONS) return;
  const limit = MAX_NAMED_VERSIONS.toLocaleString("en");
  const message = `A project can have ${limit} named versions. Remove the name from one that you no longer need.`;
  throw new Refusal(409, "too-many-versions", message);
}
