import type { Pool } from "pg";
import type { Prisma } from "../store/generated/client";
import type { LogRow } from "../store/update-log";

const QUIET_MS = 2 * 60_000;
const LONGEST_WAIT_MS = 10 * 60_000;

/** Someone who has changed the project since its last version. Times are in milliseconds. */
export interface Contributor {
  readonly userId: string;
  readonly firstAt: number;
  readonly lastAt: number;
  /** Postgres's mark of the last write to the row. Unlike a time, no two writes share one. */
  readonly stamp: string;
}

/** A project's committed state, and exactly the people whose changes led to it. */
export interface Moment {
  readonly rows: readonly LogRow[];
  /** In the order in which they began. */
  readonly contributors: readonly Contributor[];
}

const CONTRIBUTORS = `
  SELECT coalesce(json_agg(json_build_object(
    'userId', "userId", 'stamp', xmin::text,
    'firstAt', extract(epoch FROM "firstAt") * 1000, 'lastAt', extract(epoch FROM "lastAt") * 1000
  ) ORDER BY "firstAt"), '[]') AS contributors FROM "Contribution" WHERE "projectId" = $1`;

export async function readContributors(pool: Pool, projectId: string): Promise<Contributor[]> {
  return (await pool.query(CONTRIBUTORS, [projectId])).rows[0].contributors;
}

/** One statement sees one state of the database, and an update is committed together with its contribution. */
export async function readMoment(pool: Pool, projectId: string): Promise<Moment> {
  const { rows } = await pool.query(
    `SELECT id, data, CASE WHEN row_number() OVER (ORDER BY id) = 1 THEN (${CONTRIBUTORS}) END AS contributors
     FROM "DocumentUpdate" WHERE "projectId" = $1 ORDER BY id`,
    [projectId],
  );
  return {
    rows: rows.map(({ id, data }) => ({ id: BigInt(id), data })),
    contributors: rows[0]?.contributors ?? [],
  };
}

/** Whoever has edited since the moment was read keeps their row, and so is named by the next version too. */
export async function claimContributions(
  tx: Prisma.TransactionClient,
  projectId: string,
  contributors: readonly Contributor[],
): Promise<void> {
  if (contributors.length === 0) return;
  const userIds = contributors.map(({ userId }) => userId);
  const marks = contributors.map(({ userId, stamp }) => `${userId} ${stamp}`);
  await tx.$executeRaw`DELETE FROM "Contribution"
    WHERE "projectId" = ${projectId} AND "userId" || ' ' || xmin::text = ANY(${marks})`;
  await tx.$executeRaw`UPDATE "Contribution" SET "firstAt" = "lastAt"
    WHERE "projectId" = ${projectId} AND "userId" = ANY(${userIds})`;
}

/** The projects in which editing has paused, or has gone on for long. With `only`, no other is looked at. */
export async function projectsDue(prisma: Prisma.TransactionClient, only?: string): Promise<string[]> {
  const now = Date.now();
  const due = await prisma.contribution.groupBy({
    by: "projectId",
    where: { projectId: only },
    having: {
      OR: [
        { lastAt: { _max: { lt: new Date(now - QUIET_MS) } } },
        { firstAt: { _min: { lt: new Date(now - LONGEST_WAIT_MS) } } },
      ],
    },
  });
  return due.map(({ projectId }) => projectId);
}
