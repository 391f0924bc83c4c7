import * as Y from "yjs";
import { contentOf } from "@/lib/project/content";
import { isInputError } from "@/lib/schema/diagnostics";
import { exportThreads, importThreads } from "../comments/portable";
import type { TaskOutput } from "../conversion/tasks";
import type { Core } from "../core";
import { exportVersions, importVersions } from "../history/portable";
import { Refusal } from "../refusal";
import { newId } from "../store/ids";
import { refusePastStoredLimits } from "./archived-versions";

/** Whole projects, on their way out of this installation and into it. */
export class Archives {
  constructor(private readonly core: Core) {}

  /** An archive that could not be imported again is refused. */
  async write({ id, name }: { id: string; name: string }, withVersions: boolean, signal: AbortSignal) {
    const { database, collaboration, pool } = this.core;
    const [content, threads] = await collaboration.withDocument(id, (doc) =>
      Promise.all([contentOf(doc), exportThreads(database.prisma, id, doc)]),
    );
    const project = { name, content, threads, versions: [] };
    if (!withVersions) return pool.run("writeArchive", project, signal);
    try {
      return await pool.run("writeArchive", { ...project, versions: await this.#versionsOf(id) }, signal);
    } catch (error) {
      if (!isInputError(error) || error.code !== "too-large") throw error;
      // This throws if it is not the versions that are too much.
      await pool.run("writeArchive", project, signal);
      const advice = 'Leave them out with ?versions=false, or move everything with "crowfoot backup".';
      throw new Refusal(413, "history-too-large", `The versions do not fit. ${error.message} ${advice}`);
    }
  }

  async #versionsOf(projectId: string) {
    const { pool, prisma } = this.core.database;
    const { rows } = await pool.query<{ count: number; bytes: number }>(
      `SELECT count(*)::int, coalesce(sum(octet_length(content)), 0)::float8 AS bytes
       FROM "Version" WHERE "projectId" = $1`,
      [projectId],
    );
    refusePastStoredLimits(rows[0]!.count, rows[0]!.bytes);
    return exportVersions(prisma, projectId);
  }

  /** Makes all of a new project or none of it, and gives its id. */
  async create(
    ownerId: string,
    { name, update, threads, versions }: TaskOutput<"readArchive">,
  ): Promise<string> {
    const id = newId();
    const doc = new Y.Doc();
    Y.applyUpdate(doc, update);
    await this.core.database.prisma.$transaction(async (tx) => {
      await tx.project.create({ data: { id, name, ownerId, updates: { create: { data: update } } } });
      await importThreads(tx, id, doc, threads);
      await importVersions(tx, id, versions);
    });
    return id;
  }
}
