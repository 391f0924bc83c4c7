import * as Y from "yjs";
import type { PrismaClient } from "./generated/client";

export function applyUpdates(doc: Y.Doc, updates: readonly Uint8Array[]): void {
  doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
}

/** Each project's Yjs updates. Applying one twice does no harm, so a write of unknown outcome can be repeated. */
export class UpdateLog {
  constructor(private readonly prisma: PrismaClient) {}

  async read(projectId: string): Promise<Uint8Array[]> {
    return (await this.#rows(projectId)).map((row) => row.data);
  }

  /** One statement, which does nothing once the project has been deleted. */
  async append(projectId: string, update: Uint8Array): Promise<void> {
    await this.prisma.$executeRaw`
      WITH project AS (UPDATE "Project" SET "updatedAt" = ${new Date()} WHERE id = ${projectId} RETURNING id)
      INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, ${update} FROM project`;
  }

  /** Replaces the rows by their merger, and gives its size. A row that is appended meanwhile stays. */
  async compact(projectId: string): Promise<number> {
    const rows = await this.#rows(projectId);
    if (rows.length < 2) return rows[0]?.data.length ?? 0;
    // Unlike `Y.mergeUpdates`, a document drops the text that has been deleted.
    const doc = new Y.Doc();
    applyUpdates(
      doc,
      rows.map((row) => row.data),
    );
    const merged = Y.encodeStateAsUpdate(doc);
    await this.prisma.$executeRaw`
      WITH merged AS (DELETE FROM "DocumentUpdate" WHERE id = ANY(${rows.map((row) => String(row.id))}::bigint[]))
      INSERT INTO "DocumentUpdate" ("projectId", data) SELECT id, ${merged} FROM "Project" WHERE id = ${projectId}`;
    return merged.length;
  }

  #rows(projectId: string) {
    return this.prisma.documentUpdate.findMany({
      where: { projectId },
      select: { id: true, data: true },
      orderBy: { id: "asc" },
    });
  }
}
