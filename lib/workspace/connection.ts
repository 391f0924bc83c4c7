import * as Y from "yjs";
import type { SourceFile } from "@/lib/formats/format";
import type { ProjectSummary } from "@/lib/project/api-types";
import { fileTexts } from "@/lib/project/document";
import { canEdit, type ServerMessage } from "@/lib/project/protocol";
import { applyUpdates } from "@/lib/project/updates";
import { FROM_SERVER, type Line } from "./offline/line";
import { isExclusion, Link } from "./offline/link";
import type { LocalCopy } from "./offline/local-copy";
import { sourcesOf } from "./offline/sources";
import type { SaveState, WorkspaceState } from "./state";
import type { Workspace } from "./workspace";

/** The origin of changes that were read from this browser's storage. */
const FROM_STORAGE = Symbol("from storage");
/** How long a page waits for the server before it shows its own copy. */
const SERVER_PATIENCE_MS = 2000;

export type Connected = Pick<Workspace, "doc" | "store" | "awareness" | "news">;

interface Options {
  /** Whether to start from the stored copy, or from nothing. */
  readonly fromCopy: boolean;
  /** Called once, when there is a document to show. */
  readonly onArrival: () => void;
  /** The document has changes that the server refuses. Yjs cannot take one back, so it takes a new document. */
  readonly onRefused: () => void;
}

/** Keeps a document in step with the server and with the browser's storage, and says truthfully what is saved. */
export class Connection {
  private readonly link: Link;
  private readonly patience: ReturnType<typeof setTimeout>;
  /** The number of the last edit that is known to be committed. */
  private saved = 0;
  private isFailing = false;
  private isLoaded = false;
  private isSynced = false;
  private isImpatient = false;
  private hasArrived = false;
  private hasBeenUp = false;
  private isClosed = false;

  constructor(
    private readonly parts: Connected,
    private readonly local: LocalCopy,
    private readonly options: Options,
  ) {
    const { doc, awareness } = parts;
    const [holder, projectId] = local.place;
    this.link = new Link({ projectId, doc, awareness, loaded: this.load() }, holder, {
      synced: (line) => this.synced(line),
      up: (...details) => this.up(...details),
      told: (message) => this.receive(message),
      changed: () => this.report(),
    });
    this.patience = setTimeout(() => {
      this.isImpatient = true;
      this.report();
    }, SERVER_PATIENCE_MS);
    awareness.on("update", (_changes: unknown, origin: unknown) => {
      if (origin !== FROM_SERVER) this.link.line?.sendPresence();
    });
    doc.on("update", (update, origin) => {
      if (origin === FROM_STORAGE || this.isClosed) return;
      if (origin === FROM_SERVER) return local.received(update);
      local.edited(update);
      this.link.line?.sendUpdate(update);
      this.report();
    });
  }

  /** The text with all unsent edits, also those that the page leaves out. */
  sources(): SourceFile[] {
    return sourcesOf([Y.encodeStateAsUpdate(this.parts.doc), ...this.local.unsent]);
  }

  /** Takes up the edits that other tabs have stored. */
  recover(): Promise<void> {
    return this.local.recover(() => {
      if (this.isClosed) return;
      if (this.hasArrived) this.applyUnsent();
      this.sendMissing();
      this.report();
    });
  }

  retryIfExcluded(): void {
    this.link.retryIfExcluded();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.patience);
    this.parts.awareness.destroy();
    this.link.close();
  }

  private get project(): ProjectSummary {
    return this.parts.store.getState().project;
  }

  private get mayEdit(): boolean {
    return canEdit(this.project.role);
  }

  /** The socket does not wait for storage, which may hang, so the copy can come at any time. */
  private async load() {
    const [copy] = await Promise.all([this.options.fromCopy ? this.local.read() : [], this.recover()]);
    if (this.isClosed) return;
    if (copy.length > 0 && (this.mayEdit || !this.isSynced)) {
      applyUpdates(this.parts.doc, copy, FROM_STORAGE);
      this.sendMissing();
    }
    this.isLoaded = true;
    this.report();
  }

  private applyUnsent() {
    if (this.mayEdit && this.local.hasUnsent) applyUpdates(this.parts.doc, this.local.unsent, FROM_STORAGE);
  }

  /**
   * It counts as an edit, even with none unsent: a server that was restored from a backup
   * lacks some of what it once confirmed.
   */
  private sendMissing() {
    if (!this.link.line || !this.mayEdit) return;
    this.link.line.sendMissing();
    this.local.count++;
  }

  private synced({ isReadOnly }: Line) {
    // Until the server has said which role it is.
    if (isReadOnly && this.mayEdit) this.set({ project: { ...this.project, role: "viewer" } });
    this.isSynced = true;
    this.arrive();
  }

  private up(line: Line, project: ProjectSummary, holder: string) {
    const { doc, awareness, news } = this.parts;
    // The role has changed again since the socket was let in, and the server is about to say so.
    const role = line.isReadOnly === canEdit(project.role) ? "viewer" : project.role;
    this.hasBeenUp = true;
    this.local.describe(project, holder);
    this.set({ project: { ...project, role } });
    if (line.isAhead) return this.options.onRefused();
    if (line.isReadOnly && this.local.hasUnsent) {
      const onServer = Y.snapshot(doc);
      this.local.settle(({ update }) => Y.snapshotContainsUpdate(onServer, update));
    }
    this.applyUnsent();
    this.sendMissing();
    // With a later clock, so that those who saw this tab leave take it back.
    awareness.setLocalState(awareness.getLocalState());
    this.report();
    news.reconnected();
    if (this.isLoaded) void this.recover();
  }

  private arrive() {
    if (this.hasArrived) return;
    this.hasArrived = true;
    this.applyUnsent();
    this.report();
    this.options.onArrival();
  }

  private receive(message: ServerMessage) {
    switch (message.type) {
      case "saved":
        this.saved = message.id;
        this.isFailing = false;
        this.local.settle(({ number }) => number <= message.id);
        return this.report();
      case "save-failed":
        this.isFailing = true;
        return this.report();
      case "renamed":
        return this.redescribe({ name: message.name });
      case "changed":
        return this.parts.news.changed(message.topic);
      case "access-changed":
        return message.role ? this.redescribe({ role: message.role }) : undefined;
    }
  }

  private redescribe(change: Partial<ProjectSummary>) {
    this.set({ project: { ...this.project, ...change } });
    this.local.describe(this.project);
  }

  /** Asks the server about what is unsaved, and brings the state up to date. */
  report(): void {
    if (this.isClosed) return;
    const { link, local } = this;
    const isAway = link.state !== "up" && link.state !== "connecting";
    if (isAway && !this.hasBeenUp && this.isLoaded && this.project !== local.project) {
      this.set({ project: local.project });
      if (this.hasArrived) this.applyUnsent();
    }
    if ((isAway || this.isImpatient) && this.isLoaded && fileTexts(this.parts.doc).size > 0) this.arrive();
    if (this.mayEdit && local.count > this.saved) link.line?.confirm(local.count);
    this.set({
      saveState: this.saveState(),
      accessLost: isExclusion(link.state) && link.state,
      hasUnsent: local.hasUnsent,
      canKeep: local.isWorking,
      isBehind: isAway || !this.isSynced,
    });
  }

  private saveState(): SaveState {
    const { link, local } = this;
    if (link.state === "connecting" || link.state === "too-large") return link.state;
    if (link.state !== "up") return link.state === "unavailable" && this.mayEdit ? "failed" : "offline";
    // Storage may yet turn out to hold edits.
    const isKnown = this.isLoaded || !local.isWorking;
    if (!this.mayEdit) return isKnown ? "saved" : "connecting";
    if (isKnown && local.count <= this.saved) return "saved";
    if (this.isFailing) return "failed";
    return local.hasUnsent ? "saving" : "connecting";
  }

  /** Every subscriber hears of each change of state, so one that changes nothing is not made. */
  private set(changes: Partial<WorkspaceState>) {
    const { store } = this.parts;
    const state = store.getState();
    if (Object.entries(changes).some(([key, value]) => state[key as keyof WorkspaceState] !== value))
      store.setState(changes);
  }
}
