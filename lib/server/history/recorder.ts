import type { Version } from "@/lib/project/versions";
import type { Core } from "../core";
import type { Prisma } from "../store/generated/client";
import { newId } from "../store/ids";
import { asColumn, type Details, detailsOf } from "./details";
import { claimContributions, type Moment, readMoment } from "./moment";
import {
  authorsById,
  lastVersion,
  packedContentOf,
  refuseUnlessRoomForName,
  type VersionRow,
  WITHOUT_CONTENT,
  withProjectLocked,
} from "./rows";
import type { Draft } from "./tasks";

/** Why a version is taken. */
export type Occasion = Pick<Version, "reason"> & Partial<Pick<Version, "name" | "restoredFrom">>;

interface Options {
  /** Asked again after each race that is lost. Without a moment, nothing is recorded. */
  readonly read?: () => Promise<Moment | undefined>;
  readonly signal?: AbortSignal;
}

/** Writes versions. Any number of instances may do so at once. */
export class Recorder {
  readonly #startedAt = new Date();
  /** Of a project from before there were versions, the rows up to this one hold what it was at the upgrade. */
  readonly #lastRowAtStart: Promise<bigint>;

  constructor(
    private readonly core: Core,
    private readonly onRecorded: (projectId: string) => void,
  ) {
    this.#lastRowAtStart = core.database.prisma.documentUpdate.aggregate({ _max: { id: true } }).then(
      ({ _max }) => _max.id ?? 0n,
      () => 0n,
    );
  }

  /**
   * Gives a project that has no version its first, of what it was before anyone's recorded edit.
   * A caller who has just made the project has that `update` at hand, and gives it up.
   */
  async recordFirst(
    projectId: string,
    { update, signal }: { update?: Uint8Array; signal?: AbortSignal },
  ): Promise<void> {
    const { prisma, pool } = this.core.database;
    const { rows, contributors }: Moment = update
      ? { rows: [{ id: 0n, data: update }], contributors: [] }
      : await readMoment(pool, projectId);
    const project = await prisma.project.findUnique({ where: { id: projectId } });
    if (!project) return;

    const isNew = project.createdAt >= this.#startedAt;
    const lastRow = await this.#lastRowAtStart;
    const untouched = rows.filter(({ id }, at) => at === 0 || id <= lastRow || contributors.length === 0);
    const updates = untouched.map(({ data }) => data);
    const draft = await this.core.pool.run("draftVersion", { updates }, signal, [update]);
    const authors = await authorsById(prisma, isNew ? [project.ownerId] : []);
    const time = isNew ? project.createdAt : new Date(contributors[0]?.firstAt ?? project.updatedAt);
    const row = await withProjectLocked(prisma, projectId, async (tx) => {
      if (await lastVersion(tx, projectId)) return undefined;
      return insert(tx, projectId, time, { reason: "first" }, authors, draft);
    });
    if (row) this.onRecorded(projectId);
  }

  /** Gives the version that holds the moment: a new one, or the last if that is the same. */
  async record(
    projectId: string,
    occasion: Occasion,
    options: Options = {},
  ): Promise<VersionRow | undefined> {
    const { prisma, pool } = this.core.database;
    const { read = () => readMoment(pool, projectId), signal } = options;
    if (!(await lastVersion(prisma, projectId))) await this.recordFirst(projectId, { signal });

    // The slow work is done with no lock held. If another version comes meanwhile, it is done again.
    for (let seen; (seen = await lastVersion(prisma, projectId));) {
      const { id: seenId } = seen;
      const previous = await packedContentOf(prisma, seenId);
      const moment = await read();
      if (!moment) return undefined;
      const updates = moment.rows.map(({ data }) => data);
      const draft = await this.core.pool.run("draftVersion", { updates, previous }, signal);
      const userIds = moment.contributors.map(({ userId }) => userId);
      const authors = await authorsById(prisma, userIds);

      const row = await withProjectLocked(prisma, projectId, async (tx) => {
        const last = await lastVersion(tx, projectId);
        if (last?.id !== seenId) return undefined;
        await claimContributions(tx, projectId, moment.contributors);
        const isSame = last.digest === draft.digest;
        if (isSame && occasion.name && occasion.name === last.name) return last;
        if (occasion.name) await refuseUnlessRoomForName(tx, projectId);
        if (isSame && !(occasion.name && last.name)) return adopt(tx, last, occasion);
        // Times order the versions, and another instance's clock may be ahead.
        const time = new Date(Math.max(Date.now(), last.createdAt.getTime() + 1));
        return insert(tx, projectId, time, occasion, isSame ? [] : authors, draft);
      });
      if (!row) continue;
      this.onRecorded(projectId);
      return row;
    }
    return undefined;
  }
}

function insert(
  tx: Prisma.TransactionClient,
  projectId: string,
  createdAt: Date,
  { reason, name, restoredFrom = null }: Occasion,
  authors: Details["authors"],
  { content, digest, summary }: Draft,
): Promise<VersionRow> {
  const details = asColumn({ reason, authors, summary, restoredFrom });
  return tx.version.create({
    data: { id: newId(), projectId, name, createdAt, details, digest, content: new Uint8Array(content) },
    select: WITHOUT_CONTENT,
  });
}

/** A version that already holds the moment takes the name, and the reason unless it has a better one. */
function adopt(tx: Prisma.TransactionClient, row: VersionRow, occasion: Occasion): Promise<VersionRow> {
  const { reason, name, restoredFrom = null } = occasion;
  const details = detailsOf(row);
  return tx.version.update({
    where: { id: row.id },
    data: {
      name: name ?? row.name,
      details: asColumn(details.reason === "automatic" ? { ...details, reason, restoredFrom } : details),
    },
    select: WITHOUT_CONTENT,
  });
}
