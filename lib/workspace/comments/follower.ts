import * as Y from "yjs";
import { Characters } from "@/lib/project/characters";
import { fileTexts } from "@/lib/project/document";
import type { Pin } from "@/lib/project/pins";
import type { Anchor, Commentable } from "@/lib/project/threads";
import { sameElement } from "@/lib/schema/elements";
import { hasElement } from "@/lib/schema/lookup";
import type { WorkspaceState } from "../state";
import type { Workspace } from "../workspace";

/** What a thread is about, by its present name, or by its last one if it is gone. */
export interface Subject {
  readonly element: Commentable;
  readonly gone: boolean;
}

interface Followed {
  anchor: Anchor;
  subject?: Subject;
}

/** How long typing must pause before names count, and how long it may go on without a pause. */
const QUIET_MS = 1000;
const PATIENCE_MS = 10_000;

const namesIn = ({ pins }: Anchor<Pin<unknown>>) =>
  JSON.stringify(pins.map(({ table, column }) => [table, column]));

const duplicatesIn = ({ diagnostics }: WorkspaceState) =>
  diagnostics.filter(({ code }) => code === "duplicate-name" || code === "duplicate-column").length;

/**
 * Keeps anchors on their elements while the text changes. A keystroke only looks for those that it has touched, and
 * the names that a word passes through as it is typed are shown but not kept.
 */
export class Follower {
  private readonly followed = new Map<string, Followed>();
  /** Those to look for next, and whether to keep what is found. */
  private readonly wanted = new Map<Followed, boolean>();
  private looking?: Promise<void>;
  private timer?: ReturnType<typeof setTimeout>;
  private typingSince?: number;
  private wasKeystroke = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly onLooked: (subjectsChanged: boolean) => void,
  ) {
    fileTexts(workspace.doc).observeDeep((_, transaction) => this.followed.size && this.onEdit(transaction));
    workspace.store.subscribe((now, before) => this.followed.size && this.onState(now, before));
  }

  anchorOf = (id: string) => this.followed.get(id)?.anchor;
  /** Absent until it has been looked for. */
  subjectOf = (id: string) => this.followed.get(id)?.subject;

  follow(id: string, { element, pins }: Anchor): void {
    const followed = { anchor: { element, pins }, subject: this.subjectOf(id) };
    this.followed.set(id, followed);
    this.lookFor(followed, true);
  }

  forget(id: string): void {
    this.followed.delete(id);
  }

  /** Resolves when every anchor is that of the present text. */
  async settle(): Promise<void> {
    clearTimeout(this.timer);
    this.typingSince = undefined;
    for (const followed of this.followed.values()) this.lookFor(followed, true);
    await this.caughtUp();
  }

  /** Resolves when all that was being looked for has been. */
  async caughtUp(): Promise<void> {
    while (this.looking) await this.looking;
  }

  private onEdit({ deleteSet, beforeState, afterState }: Y.Transaction) {
    this.wasKeystroke = [...afterState].every(
      ([client, clock]) => clock - (beforeState.get(client) ?? 0) <= 2,
    );
    clearTimeout(this.timer);
    const waited = Date.now() - (this.typingSince ??= Date.now());
    this.timer = setTimeout(() => void this.settle(), Math.min(QUIET_MS, PATIENCE_MS - waited));
    if (deleteSet.clients.size === 0) return;
    // Its name alone holds an anchor that has lost its marks, so it gets new ones before the name can change.
    for (const followed of this.followed.values()) {
      const isHit = followed.anchor.pins.some(({ marks }) =>
        Object.values(marks).some(([client, clock]) => Y.isDeleted(deleteSet, Y.createID(client, clock))),
      );
      if (isHit) this.lookFor(followed, true);
    }
  }

  private onState(now: WorkspaceState, before: WorkspaceState) {
    const hasNewCopy = now.diagnostics !== before.diagnostics && duplicatesIn(now) > duplicatesIn(before);
    if (hasNewCopy || now.ready !== before.ready) return void this.settle();
    if (now.schema === before.schema) return;
    for (const followed of this.followed.values()) {
      const { subject } = followed;
      if (!subject || hasElement(now.schema, subject.element) !== subject.gone) continue;
      // What is pasted or undone is back for good, but typing may only be passing through its name.
      this.lookFor(followed, subject.gone && !this.wasKeystroke);
    }
  }

  private lookFor(followed: Followed, keep: boolean) {
    if (!this.workspace.state.ready) return;
    this.wanted.set(followed, keep || Boolean(this.wanted.get(followed)));
    this.looking ??= this.look();
  }

  private async look() {
    // The analysis has heard of a change by the end of its transaction.
    await Promise.resolve();
    const wanted = [...this.wanted];
    this.wanted.clear();
    const characters = new Characters(this.workspace.doc);
    const anchors = wanted.map(([{ anchor, subject }]) => ({
      element: (subject ?? anchor).element,
      pins: characters.place(anchor.pins),
    }));
    // A failed analysis is reported where the schema is, and leaves everything here as it was.
    const found = await this.workspace.analysis.query("followAnchors", anchors).catch(() => []);
    let changed = false;
    found.forEach((anchor, at) => {
      const [followed, keep] = wanted[at]!;
      if (anchor && keep) {
        // Pins in a half-typed block stay as they were, and so does the name.
        const { element } = namesIn(anchor) === namesIn(followed.anchor) ? followed.anchor : anchor;
        followed.anchor = { element, pins: characters.identify(anchor.pins) };
      }
      const subject = { element: (anchor ?? followed.anchor).element, gone: !anchor };
      if (followed.subject?.gone === subject.gone && sameElement(followed.subject.element, subject.element))
        return;
      followed.subject = subject;
      changed = true;
    });
    this.looking = this.wanted.size > 0 ? this.look() : undefined;
    this.onLooked(changed);
  }
}
