import * as Y from "yjs";
import { applyUpdates } from "@/lib/project/updates";
import { logProblem } from "../log";
import type { LogRow, UpdateLog } from "../store/update-log";
import { UpdateWriter } from "./update-writer";

/** Room for the largest upload, with its positions and the traces of later edits. */
export const MAX_DOCUMENT_BYTES = 64 * 1024 * 1024;

/** The origin of changes that were read from the log, and so need not be written to it. */
export const FROM_LOG = Symbol("from the log");

/** A row for each kilobyte of the document, and no fewer than this, so that merging stays a small part of the work. */
const COMPACT_AFTER_ROWS = 300;
const TIDY_AFTER_ROWS = 50;
const COMPACT_AFTER_BYTES = 1024 * 1024;

type Log = Pick<UpdateLog, "append" | "compact">;

const totalBytes = (rows: readonly LogRow[]) => rows.reduce((sum, { data }) => sum + data.length, 0);

/**
 * Ties a live document to its log: every change is appended, and the log is compacted as it grows. That includes
 * a change relayed by another instance, which may die before it has written it.
 */
export class StoredDocument {
  readonly #writer: UpdateWriter;
  /** At least the document's size. */
  #bytes: number;
  /** The log: what it was last compacted to, and what has been appended since. */
  #log: { baseBytes: number; rows: number; bytes: number };
  #compaction?: Promise<void>;
  readonly #keptAside = new WeakSet<Uint8Array>();
  /** Those whose changes have not been written yet. */
  #authors = new Set<string>();
  /** The last row that has been read. */
  lastId = 0n;

  constructor(
    private readonly projectId: string,
    private readonly doc: Y.Doc,
    private readonly log: Log,
    stored: readonly LogRow[],
    pace = () => 0,
  ) {
    this.absorb(stored);
    this.#bytes = totalBytes(stored);
    this.#log = {
      baseBytes: stored[0]?.data.length ?? 0,
      rows: stored.length,
      bytes: totalBytes(stored.slice(1)),
    };
    this.#writer = new UpdateWriter(
      (update) => this.#append(update),
      (error) =>
        logProblem("A project is not saved yet, and the write will be tried again", error, { projectId }),
      pace,
    );
    doc.on("update", (update, origin) => {
      this.#bytes += update.length;
      if (origin !== FROM_LOG) this.#writer.add(update);
    });
  }

  absorb(rows: readonly LogRow[]): void {
    const unread = rows.filter(({ id }) => id > this.lastId);
    if (unread.length === 0) return;
    // What waited for these rows would come out with them, and pass for written.
    this.#writeKeptAside();
    applyUpdates(
      this.doc,
      unread.map(({ data }) => data),
      FROM_LOG,
    );
    this.lastId = unread.at(-1)!.id;
  }

  /** Names the author of the change that is about to be written. */
  credit(userId: string): void {
    this.#authors.add(userId);
  }

  hasRoomFor(bytes: number): boolean {
    const keptAside = this.doc.store.pendingStructs?.update.length ?? 0;
    if (this.#bytes + keptAside + bytes <= MAX_DOCUMENT_BYTES) return true;
    this.#bytes = Y.encodeStateAsUpdate(this.doc).length;
    return this.#bytes + bytes <= MAX_DOCUMENT_BYTES;
  }

  /** Resolves once everything that the document has received is committed. */
  committed(onFailure?: () => void): Promise<void> {
    this.#writeKeptAside();
    return this.#writer.committed(onFailure);
  }

  /** The same for a caller who cannot wait: the first write that fails rejects it, though it is tried again. */
  committedOr(refusal: Error): Promise<void> {
    return new Promise((resolve, reject) => void this.committed(() => reject(refusal)).then(resolve));
  }

  /** Resolves at a moment when nothing is left to write, whatever comes in meanwhile. */
  async settled(): Promise<void> {
    while (!this.#writer.isIdle || this.#compaction)
      await Promise.all([this.#writer.committed(), this.#compaction]);
  }

  /** For a document that nobody has open any more, so that the next to open it reads few rows. */
  async tidyUp(): Promise<void> {
    await this.settled();
    if (this.#log.rows >= TIDY_AFTER_ROWS) this.#startCompaction();
    await this.settled();
  }

  /** Yjs keeps aside, with no update event, a change that builds on one it has not seen yet. */
  #writeKeptAside(): void {
    for (const early of [this.doc.store.pendingStructs?.update, this.doc.store.pendingDs]) {
      if (!early || this.#keptAside.has(early)) continue;
      this.#keptAside.add(early);
      this.#bytes += early.length;
      this.#writer.add(Y.convertUpdateFormatV2ToV1(early));
    }
  }

  async #append(update: Uint8Array): Promise<void> {
    const authors = [...this.#authors];
    this.#authors = new Set();
    await this.log.append(this.projectId, update, authors).catch((error) => {
      for (const author of authors) this.#authors.add(author);
      throw error;
    });
    this.#log.rows++;
    this.#log.bytes += update.length;
    const { rows, bytes, baseBytes } = this.#log;
    if (rows >= Math.max(COMPACT_AFTER_ROWS, baseBytes / 1024) || bytes >= baseBytes + COMPACT_AFTER_BYTES) {
      this.#startCompaction();
    }
  }

  #startCompaction(): void {
    this.#compaction ??= this.#compact().finally(() => (this.#compaction = undefined));
  }

  async #compact(): Promise<void> {
    this.#log.rows = this.#log.bytes = 0;
    try {
      this.#log.baseBytes = await this.log.compact(this.projectId);
    } catch (error) {
      logProblem("A project's log was not compacted", error, { projectId: this.projectId });
    }
  }
}
