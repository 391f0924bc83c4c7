import { createStore } from "zustand/vanilla";
import type { Person } from "@/lib/project/people";
import { fingerprintOf } from "@/lib/project/pins";
import type { Anchor, Commentable, Thread } from "@/lib/project/threads";
import { sameElement } from "@/lib/schema/elements";
import type { Workspace } from "../workspace";
import { type Draft, StoredDrafts } from "./drafts";
import { Follower, type Subject } from "./follower";
import { Repairs } from "./repairs";
import { threadsApi } from "./threads-api";

export interface DiscussionState {
  /** The oldest first. Absent until they have come. One that did not change keeps its identity. */
  readonly threads?: readonly Thread[];
  /** Why the last attempt to fetch them failed, if it did. */
  readonly failure?: string;
  readonly drafts: readonly Draft[];
  /** Ids of the drafts that are on their way to the server. */
  readonly posting: readonly string[];
  /** By the id of a thread or a draft. */
  readonly subjects: ReadonlyMap<string, Subject>;
  readonly status: "open" | "resolved";
  readonly scope: "all" | "selection";
  /** The thread that is shown in full. Each request to show one is a new object. */
  readonly active?: { readonly id: string };
}

const newDraftId = () => `draft-${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;

/** A project's threads in one page, and what is being written in it. */
export class Discussion {
  readonly store = createStore<DiscussionState>(() => ({
    drafts: [],
    posting: [],
    subjects: new Map(),
    status: "open",
    scope: "all",
  }));
  readonly follower: Follower;
  private readonly stored: StoredDrafts;
  private fetching?: Promise<void>;
  private isOutOfDate = false;

  constructor(
    workspace: Workspace,
    me: Person | undefined,
    private readonly api = threadsApi(workspace.state.project.id),
  ) {
    this.follower = new Follower(workspace, (changed) => {
      if (changed) this.publishSubjects();
      repairs.schedule();
    });
    const repairs = new Repairs(workspace, this.follower, api, () => this.state.threads ?? []);
    this.stored = new StoredDrafts(workspace.state.project.id, me);
    for (const draft of this.stored.read()) this.addDraft(draft);
    workspace.news.on("comments", () => void this.refresh().then(() => repairs.schedule()));
    // Otherwise the socket's first news brings them.
    if (workspace.state.saveState !== "connecting") void this.refresh();
  }

  get state(): DiscussionState {
    return this.store.getState();
  }

  /** One request is under way at a time, and one more follows it if there was news meanwhile. */
  refresh(): Promise<void> {
    this.isOutOfDate = true;
    return (this.fetching ??= this.fetch());
  }

  /** Gives the draft of a new thread on the element, which is begun if there is none. */
  begin(element: Commentable): string {
    const isOnIt = (draft: Draft) =>
      sameElement((this.state.subjects.get(draft.id) ?? draft).element, element);
    const fresh = this.state.drafts.filter(({ threadId }) => !threadId);
    for (const draft of fresh) if (!draft.text && !isOnIt(draft)) this.discard(draft.id);
    return fresh.find(isOnIt)?.id ?? this.addDraft({ id: newDraftId(), element, pins: [], text: "" });
  }

  /** Begins a reply, or new text for one of the thread's comments. */
  beginIn(thread: Thread, commentId?: string): string {
    const { element, pins } = this.follower.anchorOf(thread.id) ?? thread;
    const text = thread.comments.find(({ id }) => id === commentId)?.body ?? "";
    return this.addDraft({ id: newDraftId(), element, pins, threadId: thread.id, commentId, text });
  }

  write(id: string, text: string): void {
    const drafts = this.state.drafts.map((draft) => (draft.id === id ? { ...draft, text } : draft));
    this.store.setState({ drafts });
    const draft = drafts.find((draft) => draft.id === id);
    if (draft) this.stored.write({ ...draft, ...this.follower.anchorOf(id) });
  }

  discard(id: string): void {
    this.write(id, "");
    this.follower.forget(id);
    this.store.setState({ drafts: this.state.drafts.filter((draft) => draft.id !== id) });
  }

  /** The draft stays unless the server has it. One whose thread or comment was deleted starts a new thread. */
  async post(id: string): Promise<Thread> {
    const { threadId, commentId, text } = this.state.drafts.find((draft) => draft.id === id)!;
    const send = async () => {
      if (!isInThread({ threadId, commentId }, this.state.threads))
        return this.api.start(await this.settledAnchor(id), text);
      return commentId ? this.api.editComment(threadId!, commentId, text) : this.api.reply(threadId!, text);
    };
    this.store.setState({ posting: [...this.state.posting, id] });
    try {
      const thread = this.put(await send());
      this.discard(id);
      return thread;
    } finally {
      this.store.setState({ posting: this.state.posting.filter((other) => other !== id) });
    }
  }

  async setResolved(id: string, resolved: boolean): Promise<void> {
    this.put(await this.api.setResolved(id, resolved));
  }

  /** Deletes a thread, or one of its comments. */
  async remove(threadId: string, commentId?: string): Promise<void> {
    await (commentId ? this.api.removeComment(threadId, commentId) : this.api.remove(threadId));
    await this.refresh();
  }

  private async settledAnchor(id: string): Promise<Anchor> {
    await this.follower.settle();
    return this.follower.anchorOf(id)!;
  }

  private addDraft(draft: Draft): string {
    this.follower.follow(draft.id, draft);
    this.store.setState({ drafts: [...this.state.drafts, draft] });
    return draft.id;
  }

  private async fetch() {
    while (this.isOutOfDate) {
      this.isOutOfDate = false;
      const before = this.state.threads;
      try {
        const threads = await this.api.list();
        // One's own change has come in meanwhile, and this list may be older than that.
        if (before && this.state.threads !== before) this.isOutOfDate = true;
        else this.take(threads);
      } catch (error) {
        this.store.setState({ failure: (error as Error).message });
      }
    }
    this.fetching = undefined;
  }

  private put(thread: Thread): Thread {
    const { threads } = this.state;
    if (threads?.some(({ id }) => id === thread.id))
      this.take(threads.map((other) => (other.id === thread.id ? thread : other)));
    else if (threads) this.take([...threads, thread]);
    // A list that is newer than this answer may have come before it.
    void this.refresh();
    return thread;
  }

  private take(fresh: readonly Thread[]) {
    const left = new Map(this.state.threads?.map((thread) => [thread.id, thread]));
    const threads = fresh.map((thread) => {
      const old = left.get(thread.id);
      left.delete(thread.id);
      if (old === thread || JSON.stringify(old) === JSON.stringify(thread)) return old!;
      if (!old || fingerprintOf(old.pins) !== fingerprintOf(thread.pins))
        this.follower.follow(thread.id, thread);
      return thread;
    });
    for (const id of left.keys()) this.follower.forget(id);
    this.store.setState({ threads, failure: undefined });
  }

  private publishSubjects() {
    const { threads = [], drafts } = this.state;
    const subjects = new Map<string, Subject>();
    for (const { id } of [...threads, ...drafts]) {
      const subject = this.follower.subjectOf(id);
      if (subject) subjects.set(id, subject);
    }
    this.store.setState({ subjects });
  }
}

/** Whether the draft's thread, and the comment that it edits, are still there. Until threads come, they are. */
export function isInThread(
  { threadId, commentId }: Pick<Draft, "threadId" | "commentId">,
  threads: readonly Thread[] | undefined,
): boolean {
  if (!threadId || !threads) return Boolean(threadId);
  const comments = threads.find(({ id }) => id === threadId)?.comments ?? [];
  return comments.some(({ id }) => !commentId || id === commentId);
}
