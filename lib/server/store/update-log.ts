import type { Pool } from "pg";
import * as Y from "yjs";

export function applyUpdates(doc: Y.Doc, updates: readonly Uint8Array[]): void {
  doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
}

/**
 * Each project's Yjs updates. Applying one twice does no harm, so a write of unknown outcome can be repeated.
 * It talks to `pg` directly, because Prisma spends several times as long on bytes, on the thread that serves
 * everyone. Each write is one statement, and does nothing once the project has been deleted.
 */
export class UpdateLog {
  constructor(private readonly pool: Pool) {}

  async read(projectId: string): Promise<Uint8Array[]> {
    return (await this.#rows(projectId)).map((row) => row.data);
  }

  async append(projectId: string, update: Uint8Array): Promise<void> {
    // The time is in UTC with no zone, as Prisma keeps it.
    await this.pool.query(
      `WITH project AS (UPDATE "Project" SET "updatedAt" = $3 WHERE id = $1 RETURNING id)
       INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, $2 FROM project`,
      [projectId, update, new Date().toISOString()],
    );
  }

  /** Replaces the rows by their merger, and gives its size. A row that is appended meanwhile stays. */
  async compact(projectId: string): Promise<number> {
    const rows = await this.#rows(projectId);
    const updates = rows.map((row) => row.data);
    // Unlike `Y.mergeUpdates`, a document drops the text that has been deleted.
    const doc = new Y.Doc();
    applyUpdates(doc, updates);
    const merged = Y.encodeStateAsUpdate(doc);
    await this.pool.query(
      `WITH merged AS (DELETE FROM "DocumentUpdate" WHERE id = ANY($3))
       INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, $2 FROM "Project" WHERE id = $1`,
      [projectId, merged, rows.map((row) => row.id)],
    );
    return merged.length;
  }

  async #rows(projectId: string): Promise<{ id: string; data: Uint8Array }[]> {
    const query = `SELECT id, data FROM "DocumentUpdate" WHERE "projectId" = $1 ORDER BY id`;
    return (await this.pool.query(query, [projectId])).rows;
  }
}
