import type { Pool } from "pg";

export interface LogRow {
  readonly id: bigint;
  readonly data: Uint8Array;
}

/** Makes one update of several. */
export type Merge = (updates: readonly Uint8Array[]) => Promise<Uint8Array>;

/**
 * Each project's Yjs updates. Applying one twice does no harm, so a write of unknown outcome can be repeated.
 * It talks to `pg` directly, because Prisma spends several times as long on bytes, on the thread that serves
 * everyone. Each write is one statement, and does nothing once the project has been deleted.
 *
 * An append locks the project's row before it takes an id. So a project's rows are committed in the order of their
 * ids, and whoever has read one need only ever ask for later ones.
 */
export class UpdateLog {
  constructor(
    private readonly pool: Pool,
    private readonly merge: Merge,
  ) {}

  async read(projectId: string): Promise<LogRow[]> {
    return (await this.readAfter(new Map([[projectId, 0n]]))).get(projectId) ?? [];
  }

  /** For each project, the rows that come after the given id, if there are any. */
  async readAfter(lastIds: ReadonlyMap<string, bigint>): Promise<Map<string, LogRow[]>> {
    const { rows } = await this.pool.query(
      `SELECT "projectId", id, data FROM unnest($1::text[], $2::bigint[]) AS known (project, last)
       JOIN "DocumentUpdate" ON "projectId" = project AND id > last ORDER BY id`,
      [[...lastIds.keys()], [...lastIds.values()]],
    );
    const found = new Map<string, LogRow[]>();
    for (const { projectId, id, data } of rows) {
      if (!found.has(projectId)) found.set(projectId, []);
      found.get(projectId)!.push({ id: BigInt(id), data });
    }
    return found;
  }

  /** `authors` are the ids of those who made the update. The next version names them. */
  async append(projectId: string, update: Uint8Array, authors: readonly string[]): Promise<void> {
    // The time is in UTC with no zone, as Prisma keeps it.
    await this.pool.query(
      `WITH project AS (UPDATE "Project" SET "updatedAt" = $3 WHERE id = $1 RETURNING id),
       credited AS (
         INSERT INTO "Contribution" ("projectId", "userId", "firstAt", "lastAt")
         SELECT project.id, "User".id, $3, $3 FROM project, "User" WHERE "User".id = ANY($4)
         ON CONFLICT ("projectId", "userId") DO UPDATE SET "lastAt" = excluded."lastAt")
       INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, $2 FROM project`,
      [projectId, update, new Date().toISOString(), authors],
    );
  }

  /**
   * Merges the rows into the last of them, and gives the merger's size. A row that is appended meanwhile stays.
   * If another instance has merged that row into a later one, nothing is left to do here.
   */
  async compact(projectId: string): Promise<number> {
    const rows = await this.read(projectId);
    if (rows.length === 0) return 0;
    const merged = await this.merge(rows.map((row) => row.data));
    await this.pool.query(
      `WITH last AS (UPDATE "DocumentUpdate" SET data = $2 WHERE id = $1 RETURNING id)
       DELETE FROM "DocumentUpdate" WHERE id = ANY($3) AND EXISTS (SELECT FROM last)`,
      [rows.at(-1)!.id, merged, rows.slice(0, -1).map((row) => row.id)],
    );
    return merged.length;
  }
}
