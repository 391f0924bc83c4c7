import type { VersionAuthor } from "@/lib/project/versions";
import type { Core } from "../core";
import { asColumn, detailsOf } from "./details";
import { packedContentOf, type VersionRow, WITHOUT_CONTENT, withProjectLocked } from "./rows";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** Every version is kept for this long, unless a program has made more than `MAX_RECENT` after it. */
const RECENT_MS = 2 * DAY;
const MAX_RECENT = 500;
/** Up to each age, the last version of each period is kept. */
const TIERS = [
  { age: 14 * DAY, period: HOUR },
  { age: 90 * DAY, period: DAY },
  { age: Infinity, period: 7 * DAY },
];
/** What an import or a restore replaced is what people most often come back for. */
const SAFEGUARDS = new Set(["before-import", "before-restore"]);
const SAFEGUARD_MS = 90 * DAY;

/** Versions that go, and the ones that are kept on either side of them. */
export interface Gap {
  readonly before: VersionRow;
  readonly dropped: readonly VersionRow[];
  readonly after: VersionRow;
}

/** `rows` are all of a project's versions, the oldest first. The first and the last are always kept. */
export function planThinning(rows: readonly VersionRow[], now: number): Gap[] {
  const isKept = (row: VersionRow, at: number) => {
    const next = rows[at + 1];
    if (at === 0 || !next || row.name !== null) return true;
    const age = now - row.createdAt.getTime();
    const keptFor = SAFEGUARDS.has(detailsOf(row).reason) ? SAFEGUARD_MS : RECENT_MS;
    if (age < keptFor && rows.length - at <= MAX_RECENT) return true;
    const { period } = TIERS.find((tier) => age < tier.age)!;
    return Math.floor(+row.createdAt / period) !== Math.floor(+next.createdAt / period);
  };
  const kept = rows.flatMap((row, at) => (isKept(row, at) ? at : []));
  return kept.slice(1).flatMap((end, index) => {
    const start = kept[index]!;
    return end > start + 1
      ? { before: rows[start]!, dropped: rows.slice(start + 1, end), after: rows[end]! }
      : [];
  });
}

function allAuthorsOf(rows: readonly VersionRow[]): VersionAuthor[] {
  const authors = rows.flatMap((row) => detailsOf(row).authors);
  return [...new Map(authors.map((author) => [author.id ?? `named ${author.name}`, author])).values()];
}

/** The version after each gap comes to stand for it: it names its authors too, and sums up all its changes. */
export async function thin(
  { database, pool }: Core,
  projectId: string,
  signal: AbortSignal,
): Promise<boolean> {
  const { prisma } = database;
  const oldestFirst = { orderBy: { createdAt: "asc" }, select: WITHOUT_CONTENT } as const;
  const gaps = planThinning(
    await prisma.version.findMany({ where: { projectId }, ...oldestFirst }),
    Date.now(),
  );
  for (const gap of gaps) {
    const before = await packedContentOf(prisma, gap.before.id);
    const after = await packedContentOf(prisma, gap.after.id);
    const summary = await pool.run("compareVersions", { before, after }, signal);
    await withProjectLocked(prisma, projectId, async (tx) => {
      const createdAt = { gte: gap.before.createdAt, lte: gap.after.createdAt };
      const rows = await tx.version.findMany({ where: { projectId, createdAt }, ...oldestFirst });
      const dropped = rows.slice(1, -1);
      // Meanwhile one may have been named, or another instance may have done this.
      if (rows.length !== gap.dropped.length + 2 || dropped.some(({ name }) => name !== null)) return;
      await tx.version.deleteMany({ where: { id: { in: dropped.map(({ id }) => id) } } });
      const details = { ...detailsOf(rows.at(-1)!), authors: allAuthorsOf(rows.slice(1)), summary };
      await tx.version.updateMany({ where: { id: gap.after.id }, data: { details: asColumn(details) } });
    });
  }
  return gaps.length > 0;
}
