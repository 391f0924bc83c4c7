import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import * as Y from "yjs";
import type { Version, VersionPage, VersionReason, VersionWithContent } from "@/lib/project/versions";
import type { Access } from "../access";
import type { StoredDocument } from "../collaboration/stored-document";
import type { Core } from "../core";
import { logProblem } from "../log";
import { Refusal } from "../refusal";
import { projectsDue, readContributors, readMoment } from "./moment";
import { type Occasion, Recorder } from "./recorder";
import {
  describeVersions,
  findVersion,
  lastVersion,
  listVersions,
  noSuchVersion,
  packedContentOf,
  type PageRequest,
  refuseUnlessRoomForName,
  type VersionRow,
  WITHOUT_CONTENT,
  withProjectLocked,
} from "./rows";
import { sweep } from "./sweep";
import { thin } from "./thinning";

const FIRST_VERSION_WAIT_MS = 10_000;
const NOT_SAVED =
  "The project's latest edits are not saved yet, so nothing was changed. Try again in a moment.";

/** A project's history. */
export class Versions {
  readonly #recorder: Recorder;
  readonly #chores: (() => Promise<void>)[];
  /** Projects that have had a new version since they were last thinned. */
  readonly #grown = new Set<string>();
  /** Projects whose first version is under way. */
  readonly #beingMade = new Set<string>();
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(private readonly core: Core) {
    this.#recorder = new Recorder(core, (projectId) => {
      this.#grown.add(projectId);
      this.#announce(projectId);
    });
    this.#chores = [
      sweep(
        "Taking first versions",
        () => this.#projectsWithNone(),
        (projectId, signal) => this.#recorder.recordFirst(projectId, { signal }),
      ),
      sweep(
        "Taking automatic versions",
        () => projectsDue(this.#prisma),
        (projectId, signal) => this.#takeIfDue(projectId, signal),
      ),
      sweep(
        "Thinning old versions",
        async () => [...this.#grown],
        async (projectId, signal) => {
          this.#grown.delete(projectId);
          if (await thin(core, projectId, signal)) this.#announce(projectId);
        },
      ),
    ];
  }

  list(projectId: string, page: PageRequest): Promise<VersionPage> {
    return listVersions(this.#prisma, projectId, page);
  }

  /** A `VersionWithContent` as JSON. The content is stored as JSON, so this thread need not parse it. */
  async read(projectId: string, id: string): Promise<Blob> {
    const row = await findVersion(this.#prisma, projectId, id);
    const previous = (await lastVersion(this.#prisma, projectId, row.createdAt))?.id ?? null;
    const rest: Omit<VersionWithContent, "content"> = { ...(await this.#describe(row)), previous };
    const content = await promisify(gunzip)(await packedContentOf(this.#prisma, id));
    const parts = [`${JSON.stringify(rest).slice(0, -1)},"content":`, content, "}"];
    return new Blob(parts, { type: "application/json" });
  }

  /** For a project that has just been made. If this fails or the pool is busy, the project is not kept waiting. */
  takeFirst(projectId: string, update?: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, FIRST_VERSION_WAIT_MS);
      this.#beingMade.add(projectId);
      void this.#recorder
        .recordFirst(projectId, { update })
        .catch((error) => logProblem("A first version was not taken yet", error, { projectId }))
        .then(() => {
          this.#beingMade.delete(projectId);
          clearTimeout(timer);
          resolve();
        });
    });
  }

  /** Gives the version that holds all that is committed. `from` is the id of a version that has been restored. */
  async take(projectId: string, { from, ...occasion }: Occasion & { from?: string }): Promise<Version> {
    const source = from === undefined ? undefined : await findVersion(this.#prisma, projectId, from);
    const restoredFrom = source && { createdAt: source.createdAt.toISOString(), name: source.name };
    const record = () => this.#recorder.record(projectId, { ...occasion, restoredFrom });
    return this.#describe(await this.#inTurn(projectId, record));
  }

  async rename(projectId: string, id: string, name: string | null): Promise<Version> {
    const row = await withProjectLocked(this.#prisma, projectId, async (tx) => {
      const { name: old } = await findVersion(tx, projectId, id);
      if (old === null && name !== null) await refuseUnlessRoomForName(tx, projectId);
      return tx.version.update({ where: { id }, data: { name }, select: WITHOUT_CONTENT });
    });
    this.#announce(projectId);
    return this.#describe(row);
  }

  /** `mayStill` is asked just before the change, since taking a version can be slow. */
  async restore(access: Access, id: string, mayStill: () => Promise<Access>): Promise<Version> {
    const projectId = access.project.id;
    await findVersion(this.#prisma, projectId, id);
    const content = await this.core.pool.run("unpackVersion", await packedContentOf(this.#prisma, id));
    await this.takeBefore(access, "before-restore", async () =>
      this.core.documents.replaceContent(await mayStill(), content),
    );
    return this.take(projectId, { reason: "restored", from: id });
  }

  /** Takes a version, then makes a change through `documents`. What is typed between the two gets a version too. */
  takeBefore<T>({ project, userId }: Access, reason: VersionReason, change: () => Promise<T>): Promise<T> {
    const guard = async (doc: Y.Doc, stored: StoredDocument) => {
      let isAhead = false;
      let overwritten: Uint8Array | undefined;
      const noteEdit = (_update: Uint8Array, origin: unknown) => (isAhead ||= origin !== null);
      // Only the server's own transactions have no origin.
      const keepState = ({ origin }: Y.Transaction) => {
        if (origin === null && isAhead) overwritten ??= Y.encodeStateAsUpdate(doc);
      };
      doc.on("update", noteEdit);
      doc.on("beforeTransaction", keepState);
      try {
        await stored.committedOr(new Refusal(503, "database-unavailable", NOT_SAVED));
        await this.#recorder.record(project.id, { reason });
        const result = await change();
        if (overwritten) await this.#recordOverwritten(project.id, reason, overwritten, userId);
        return result;
      } finally {
        doc.off("update", noteEdit);
        doc.off("beforeTransaction", keepState);
      }
    };
    return this.#inTurn(project.id, () => this.core.collaboration.withDocument(project.id, guard));
  }

  async stop(): Promise<void> {
    await Promise.all(this.#chores.map((stop) => stop()));
  }

  get #prisma() {
    return this.core.database.prisma;
  }

  /** The change is made by now, so a failure here does not fail it. Its author is left for the next version. */
  async #recordOverwritten(projectId: string, reason: VersionReason, data: Uint8Array, changedBy: string) {
    const read = async () => {
      const all = await readContributors(this.core.database.pool, projectId);
      return { rows: [{ id: 0n, data }], contributors: all.filter(({ userId }) => userId !== changedBy) };
    };
    await this.#recorder
      .record(projectId, { reason }, { read })
      .catch((error) => logProblem("The last edits before a change got no version", error, { projectId }));
  }

  #takeIfDue(projectId: string, signal: AbortSignal) {
    // Another instance may have taken it since this one looked.
    const read = async () =>
      (await projectsDue(this.#prisma, projectId)).length > 0
        ? readMoment(this.core.database.pool, projectId)
        : undefined;
    const record = () => this.#recorder.record(projectId, { reason: "automatic" }, { read, signal });
    return this.#inTurn(projectId, record);
  }

  /** Those from before there were versions, and those whose making was cut short. The ones in use come first. */
  async #projectsWithNone(): Promise<string[]> {
    const projects = await this.#prisma.project.findMany({
      where: { versions: { none: {} }, id: { notIn: [...this.#beingMade] } },
      orderBy: { updatedAt: "desc" },
      select: { id: true },
      take: 200,
    });
    return projects.map(({ id }) => id);
  }

  /** Within an instance one project's versions are taken in turn, so that no work is done only to lose a race. */
  #inTurn<T>(projectId: string, work: () => Promise<T>): Promise<T> {
    const result = (this.#turns.get(projectId) ?? Promise.resolve()).then(work);
    const leave = () => this.#turns.get(projectId) === turn && this.#turns.delete(projectId);
    const turn: Promise<unknown> = result.then(leave, leave);
    this.#turns.set(projectId, turn);
    return result;
  }

  /** There is no row if the project has been deleted meanwhile. */
  async #describe(row: VersionRow | undefined): Promise<Version> {
    if (!row) throw noSuchVersion();
    return (await describeVersions(this.#prisma, [row]))[0]!;
  }

  #announce(projectId: string): void {
    this.core.collaboration.announce(projectId, { type: "changed", topic: "versions" });
  }
}
