import * as Y from "yjs";
import type { SourceFile } from "@/lib/formats/format";
import type { ProjectSummary } from "@/lib/project/api-types";
import { Connection, type Connected } from "../connection";
import type { WorkspaceState } from "../state";
import type { Place } from "./database";
import { discard, dropCopy, evictOldCopies } from "./held-projects";
import { LocalCopy } from "./local-copy";
import { listenToTabs, tellTabs, type TabMessage } from "./tabs";

/** Tidying takes the page's thread, so it keeps clear of the opening, and waits for a pause in the typing. */
const PAUSE_MS = 10_000;
const TIDY_EVERY_MS = 5 * 60_000;

/** Whatever shows or holds the document. */
export interface Seat {
  readonly parts: Connected;
  /** Called once, when there is a document to show. */
  readonly onArrival: () => void;
  readonly stop: () => void;
}

/** A project in a tab. Its unsent edits outlive the document, which starts afresh when the server refuses some. */
export class ProjectSession {
  private readonly local: LocalCopy;
  private seat!: Seat;
  private connection!: Connection;
  private readonly stopListening = listenToTabs((message) => this.hear(message));
  private tidying = setTimeout(() => this.tidy(0), PAUSE_MS);
  /** The number of the last edit of which other tabs have been told. */
  private announced = 0;
  private hasAskedToPersist = false;
  private phase: "open" | "closing" | "closed" = "open";

  constructor(
    project: ProjectSummary,
    holder: string,
    private readonly takeSeat: (project: ProjectSummary) => Seat,
  ) {
    this.local = new LocalCopy({
      holder,
      project,
      wholeState: () => Y.encodeStateAsUpdate(this.seat.parts.doc),
      onChange: () => this.stored(),
    });
    this.connect(project, true);
    addEventListener("beforeunload", this.beforeLeaving);
  }

  /** The text with all unsent edits. */
  sources(): SourceFile[] {
    return this.connection.sources();
  }

  /** Starts from the server's document, with the unsent edits but without the history that keeps deleted text. */
  startAfresh(): void {
    if (this.phase !== "open") return this.end();
    const { project } = this.state;
    this.connection.close();
    this.seat.stop();
    this.connect(project, false);
  }

  /** Every tab that has the project open then starts afresh, this one included. */
  discard(): Promise<void> {
    this.local.reset();
    // With no storage there is nothing to remove from it.
    return discard(this.local.place).catch(() => undefined);
  }

  /** It goes on in the background while edits are on their way, or are in no safe place. */
  close(): void {
    this.phase = "closing";
    this.seat.stop();
    this.endIfSafe();
  }

  /** Resolves when storage has what it is going to get. */
  flush(): Promise<void> {
    return this.local.flush();
  }

  private get state(): WorkspaceState {
    return this.seat.parts.store.getState();
  }

  private connect(project: ProjectSummary, fromCopy: boolean) {
    const { parts, onArrival } = (this.seat = this.takeSeat(project));
    const onRefused = () => this.startAfresh();
    this.connection = new Connection(parts, this.local, { fromCopy, onArrival, onRefused });
    parts.store.subscribe(({ accessLost }, before) => {
      if (accessLost === "removed" && before.accessLost !== accessLost) void this.letGo();
      this.endIfSafe();
    });
  }

  private async letGo() {
    await this.local.flush();
    await dropCopy(this.local.place).catch(() => undefined);
  }

  private stored() {
    const { local } = this;
    this.connection.report();
    this.endIfSafe();
    const { saveState } = this.state;
    const isStranded = local.hasUnsent && (saveState === "offline" || saveState === "failed");
    if (!isStranded || local.isAtRisk || local.count === this.announced) return;
    this.announced = local.count;
    tellTabs({ type: "edited", place: local.place });
    if (this.hasAskedToPersist) return;
    this.hasAskedToPersist = true;
    // Or the browser may clear the site's storage when the disk runs low. Plain http has no such request.
    navigator.storage?.persist().catch(() => undefined);
  }

  private hear(message: TabMessage) {
    const isHere = ([holder, projectId]: Place) =>
      holder === this.local.place[0] && projectId === this.local.place[1];
    if (message.type === "arrived") this.connection.retryIfExcluded();
    else if (message.type === "edited" && isHere(message.place)) void this.connection.recover();
    else if (message.type === "discarded" && isHere(message.place)) {
      this.local.reset();
      this.startAfresh();
    } else if (message.type === "signing-out") {
      this.local.stop();
      // A write that was under way may have put the copy back.
      void this.letGo();
    }
  }

  private tidy(countBefore: number) {
    const { count } = this.local;
    const isBusy = count !== countBefore;
    this.tidying = setTimeout(() => this.tidy(count), isBusy ? PAUSE_MS : TIDY_EVERY_MS);
    if (isBusy) return;
    void this.local.compact();
    evictOldCopies().catch(() => undefined);
  }

  private endIfSafe() {
    if (this.phase !== "closing") return;
    const { saveState, accessLost } = this.state;
    const isHopeless = accessLost === "removed" || saveState === "too-large";
    if (isHopeless || (saveState !== "saving" && !this.local.isAtRisk)) this.end();
  }

  private end() {
    this.phase = "closed";
    removeEventListener("beforeunload", this.beforeLeaving);
    clearTimeout(this.tidying);
    this.stopListening();
    this.connection.close();
    void (this.state.accessLost === "removed" ? this.letGo() : this.local.flush()).then(() =>
      this.local.stop(),
    );
  }

  private readonly beforeLeaving = (event: BeforeUnloadEvent) => {
    // Or the edits that were confirmed a moment ago would stay behind as unsent.
    if (!this.state.accessLost) void this.local.flush();
    if (this.local.isAtRisk) event.preventDefault();
  };
}
