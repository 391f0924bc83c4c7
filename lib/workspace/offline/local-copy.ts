import * as Y from "yjs";
import type { ProjectSummary } from "@/lib/project/api-types";
import { compactUpdates } from "@/lib/project/updates";
import { deleteUpdates, transact, updatesIn, type Place, type Transaction } from "./database";
import { adoptFromGuest, evictCopiesBut } from "./held-projects";
import { Turns } from "./turns";

/** Past these, edits are merged into one, and so are the rows of the copy. */
const MOST_EDITS = 200;
const MOST_ROWS = 1000;
const SLACK_BYTES = 256 * 1024;
/** What the server has is in no hurry, and waits to share the write of the next keystroke. */
const COPY_DELAY_MS = 300;
const RETRY_MS = 5000;

interface Edit {
  readonly number: number;
  readonly update: Uint8Array;
  /** Its row, once it is stored. */
  key?: number;
}

interface Parts {
  readonly holder: string;
  readonly project: ProjectSummary;
  /** The whole document, for a copy that has been taken from under this tab. */
  readonly wholeState: () => Uint8Array;
  /** Called when edits have been stored, or storage has begun or ceased to work. */
  readonly onChange: () => void;
}

/**
 * One tab's side of a held project: the edits that the server has not confirmed, and their way into storage.
 * Nothing leaves memory before it is stored, so a write that fails is only late.
 */
export class LocalCopy {
  /** The number of the last edit. Confirming a number confirms all before it. */
  count = 0;
  private holder: string;
  private described?: ProjectSummary;
  private edits: Edit[] = [];
  /** Yet to be written: additions to the copy, and edits whose rows are to go. */
  private additions: Uint8Array[] = [];
  private retired: Edit[] = [];
  private hasRecord = false;
  private isStopped = false;
  private isWriteDue = false;
  private hasWriteFailed = false;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly turns: Turns;

  constructor(private readonly parts: Parts) {
    this.holder = parts.holder;
    this.turns = new Turns(parts.onChange);
  }

  get place(): Place {
    return [this.holder, this.parts.project.id];
  }

  /** As the server last described it, which a page that comes from the cache does not know. */
  get project(): ProjectSummary {
    return this.described ?? this.parts.project;
  }

  get unsent(): Uint8Array[] {
    return this.edits.map(({ update }) => update);
  }

  get hasUnsent(): boolean {
    return this.edits.length > 0;
  }

  /** Closing the tab would lose something. */
  get isAtRisk(): boolean {
    return this.edits.some(({ key }) => key === undefined);
  }

  get isWorking(): boolean {
    return this.turns.areWorking && !this.hasWriteFailed && !this.isStopped;
  }

  /** The stored copy, without the unsent edits. */
  async read(): Promise<Uint8Array[]> {
    const found = await this.turns.take(() =>
      this.transact((transaction) =>
        Promise.all([
          transaction.objectStore("projects").get(this.place),
          updatesIn(transaction, "copies").getAll(this.place),
        ]),
      ),
    );
    const [record, rows = []] = found ?? [];
    this.described ??= record?.project;
    this.hasRecord ||= record !== undefined;
    return rows.map(({ update }) => update);
  }

  /** Takes up the edits that other tabs have stored. `onFound` is called in the same breath. */
  async recover(onFound: () => void): Promise<void> {
    await this.turns.take(async () => {
      const rows = await this.transact((transaction) => updatesIn(transaction, "unsent").getAll(this.place));
      const known = new Set([...this.edits, ...this.retired].map(({ key }) => key));
      const found = rows.filter(({ key }) => !known.has(key));
      for (const { key, update } of found) this.edits.push({ number: ++this.count, update, key });
      if (found.length > 0) onFound();
    });
  }

  describe(project: ProjectSummary, holder = this.holder): void {
    [this.described, this.holder] = [project, holder];
    this.write();
  }

  edited(update: Uint8Array): void {
    this.edits.push({ number: ++this.count, update });
    // After a failure it waits for the next try, so that storage which is full does not slow the typing.
    if (!this.hasWriteFailed) this.write();
  }

  received(update: Uint8Array): void {
    if (this.isStopped) return;
    this.additions.push(update);
    this.timer ??= setTimeout(() => this.write(), COPY_DELAY_MS);
  }

  /** Moves into the copy the edits that the server has. */
  settle(isSaved: (edit: Edit) => boolean): void {
    const saved = new Set(this.edits.filter(isSaved));
    if (saved.size === 0) return;
    this.edits = this.edits.filter((edit) => !saved.has(edit));
    for (const edit of saved) {
      this.retired.push(edit);
      this.received(edit.update);
    }
  }

  /** Lets go of all that is in memory, for a project whose rows have been discarded. */
  reset(): void {
    this.retired = [...this.retired, ...this.edits];
    [this.edits, this.additions, this.hasRecord] = [[], [], false];
  }

  /** Stores nothing more. */
  stop(): void {
    clearTimeout(this.timer);
    this.isStopped = true;
    [this.retired, this.additions] = [[], []];
  }

  /** Resolves when all that has been asked for so far has been tried. */
  async flush(): Promise<void> {
    this.write();
    await this.turns.take(async () => {});
  }

  /** Merges the copy's rows if that is worth it. */
  async compact(): Promise<void> {
    await this.turns.take(() =>
      this.transact(async (transaction) => {
        const updates = (await updatesIn(transaction, "copies").getAll(this.place)).map((row) => row.update);
        const addedBytes = updates.slice(1).reduce((sum, { length }) => sum + length, 0);
        if (updates.length <= MOST_ROWS && addedBytes <= SLACK_BYTES) return;
        await deleteUpdates(transaction, "copies", this.place);
        await transaction.objectStore("copies").add({ place: this.place, update: compactUpdates(updates) });
      }),
    );
  }

  private transact<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return transact(async (transaction) => {
      await adoptFromGuest(transaction, this.holder);
      return work(transaction);
    });
  }

  /** One write runs at a time, and takes all that came during the last. */
  private write() {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isWriteDue) return;
    this.isWriteDue = true;
    void this.turns.take(async () => {
      this.isWriteDue = false;
      if (this.isStopped) return;
      try {
        await this.store();
        this.hasWriteFailed = false;
      } catch (error) {
        this.hasWriteFailed = true;
        this.timer ??= setTimeout(() => this.write(), RETRY_MS);
        if ((error as Error).name === "QuotaExceededError") await evictCopiesBut(this.place);
        throw error;
      }
    });
  }

  private async store() {
    this.mergeEdits();
    // These two grow for as long as storage fails.
    if (this.additions.length > MOST_EDITS) this.additions = inBatches(this.additions);
    this.retired = this.retired.filter(({ key }) => key !== undefined);
    const { place, additions, retired } = this;
    const [added, gone] = [additions.slice(), retired.slice()];
    let unstored = this.edits.filter(({ key }) => key === undefined);
    if (!this.hasRecord && added.length + unstored.length + gone.length === 0) return;
    const keys = await this.transact(async (transaction) => {
      const projects = transaction.objectStore("projects");
      const unsent = transaction.objectStore("unsent");
      const isLost = this.hasRecord && !(await projects.getKey(place));
      if (isLost) unstored = this.edits.slice();
      const updates = isLost ? [this.parts.wholeState()] : inBatches(added);
      const [keys] = await Promise.all([
        Promise.all(unstored.map(({ update }) => unsent.add({ place, update }))),
        projects.put({ holder: place[0], project: this.project, usedAt: Date.now() }),
        ...updates.map((update) => transaction.objectStore("copies").add({ place, update })),
        ...gone.map(({ key }) => unsent.delete(key!)),
      ]);
      return keys;
    });
    this.hasRecord = true;
    unstored.forEach((edit, at) => (edit.key = keys[at]));
    additions.splice(0, added.length);
    retired.splice(0, gone.length);
  }

  /** The rows go in the transaction that stores what replaces them. */
  private mergeEdits() {
    if (this.edits.length <= MOST_EDITS) return;
    const update = Y.mergeUpdates(inBatches(this.unsent));
    for (const edit of this.edits) this.retired.push(edit);
    this.edits = [{ number: this.edits.at(-1)!.number, update }];
  }
}

/** Merging takes quadratic time. */
function inBatches(updates: readonly Uint8Array[]): Uint8Array[] {
  return Array.from({ length: Math.ceil(updates.length / MOST_EDITS) }, (_, at) =>
    Y.mergeUpdates(updates.slice(at * MOST_EDITS, (at + 1) * MOST_EDITS)),
  );
}
