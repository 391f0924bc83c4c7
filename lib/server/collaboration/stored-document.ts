import * as Y from "yjs";
import { logProblem } from "../log";
import { applyUpdates, type UpdateLog } from "../store/update-log";
import { UpdateWriter } from "./update-writer";

/** Room for the largest upload, with its positions and the traces of later edits. */
export const MAX_DOCUMENT_BYTES = 64 * 1024 * 1024;

const COMPACT_AFTER_ROWS = 300;
const COMPACT_AFTER_BYTES = 1024 * 1024;

type Log = Pick<UpdateLog, "append" | "compact">;

const totalBytes = (updates: readonly Uint8Array[]) =>
  updates.reduce((sum, update) => sum + update.length, 0);

/** Ties a live document to its log: every change is appended, and the log is compacted as it grows. */
export class StoredDocument {
  readonly #writer: UpdateWriter;
  /** At least the document's size. */
  #bytes: number;
  /** The log: what it was last compacted to, and what has been appended since. */
  #log: { baseBytes: number; rows: number; bytes: number };
  #compaction?: Promise<void>;
  readonly #keptAside = new WeakSet<Uint8Array>();

  constructor(
    private readonly projectId: string,
    private readonly doc: Y.Doc,
    private readonly log: Log,
    stored: readonly Uint8Array[],
  ) {
    applyUpdates(doc, stored);
    this.#bytes = totalBytes(stored);
    this.#log = {
      baseBytes: stored[0]?.length ?? 0,
      rows: stored.length,
      bytes: totalBytes(stored.slice(1)),
    };
    this.#writer = new UpdateWriter(
      (update) => this.#append(update),
      (error) =>
        logProblem(`Project ${projectId} is not saved yet, and the write will be tried again`, error),
    );
    doc.on("update", (update) => {
      this.#bytes += update.length;
      this.#writer.add(update);
    });
  }

  hasRoomFor(bytes: number): boolean {
    const keptAside = this.doc.store.pendingStructs?.update.length ?? 0;
    if (this.#bytes + keptAside + bytes <= MAX_DOCUMENT_BYTES) return true;
    this.#bytes = Y.encodeStateAsUpdate(this.doc).length;
    return this.#bytes + bytes <= MAX_DOCUMENT_BYTES;
  }

  /** Resolves once everything that the document has received is committed. */
  committed(onFailure?: () => void): Promise<void> {
    // Yjs keeps aside, with no update event, a change that builds on one it has not seen yet.
    for (const early of [this.doc.store.pendingStructs?.update, this.doc.store.pendingDs]) {
      if (!early || this.#keptAside.has(early)) continue;
      this.#keptAside.add(early);
      this.#bytes += early.length;
      this.#writer.add(Y.convertUpdateFormatV2ToV1(early));
    }
    return this.#writer.committed(onFailure);
  }

  /** Resolves at a moment when nothing is left to write, whatever comes in meanwhile. */
  async settled(): Promise<void> {
    while (!this.#writer.isIdle || this.#compaction)
      await Promise.all([this.#writer.committed(), this.#compaction]);
  }

  async #append(update: Uint8Array): Promise<void> {
    await this.log.append(this.projectId, update);
    this.#log.rows++;
    this.#log.bytes += update.length;
    const { rows, bytes, baseBytes } = this.#log;
    if (rows >= COMPACT_AFTER_ROWS || bytes >= baseBytes + COMPACT_AFTER_BYTES) {
      this.#compaction ??= this.#compact().finally(() => (this.#compaction = undefined));
    }
  }

  async #compact(): Promise<void> {
    this.#log.rows = this.#log.bytes = 0;
    try {
      this.#log.baseBytes = await this.log.compact(this.projectId);
    } catch (error) {
      logProblem(`The log of project ${this.projectId} was not compacted`, error);
    }
  }
}
