import { HocuspocusProvider, HocuspocusProviderWebsocket } from "@hocuspocus/provider";
import { COLLABORATION_PATH, type ClientMessage, type ServerMessage } from "@/lib/project/protocol";
import type { SaveState, WorkspaceStore } from "./state";
import type { News } from "./news";
import type { Workspace } from "./workspace";

/** The WebSocket close code. */
const MESSAGE_TOO_LARGE = 1009;

/** Keeps the document in step with the server, and says truthfully whether it is saved. */
export class Connection {
  private readonly socket: HocuspocusProviderWebsocket;
  private readonly provider: HocuspocusProvider;
  /** Counts of this tab's changes: made, asked about on the present socket, and known to be committed. */
  private made = 0;
  private asked = 0;
  private saved = 0;
  private link: "connecting" | "up" | "down" = "connecting";
  private failing = false;
  private isTooLarge = false;
  private closing = false;

  private readonly store: WorkspaceStore;
  private readonly news: News;

  constructor({ doc, store, awareness, news }: Workspace, onSynced: () => void) {
    this.store = store;
    this.news = news;
    this.socket = new HocuspocusProviderWebsocket({
      url: location.origin.replace(/^http/, "ws") + COLLABORATION_PATH,
      delay: 500,
      minDelay: 250,
      maxDelay: 3000,
    });
    this.provider = new HocuspocusProvider({
      websocketProvider: this.socket,
      name: store.getState().project.id,
      document: doc,
      awareness,
      // The server sends its own first step before the answer to ours, so all that it lacked is on its way.
      onSynced: () => {
        this.link = "up";
        this.asked = this.saved;
        // With a later clock, so that those who saw this tab leave take it back.
        awareness.setLocalState(awareness.getLocalState());
        this.report();
        onSynced();
        news.reconnected();
      },
      onClose: ({ event }) => {
        if (event.code === MESSAGE_TOO_LARGE) this.isTooLarge = true;
        this.link = "down";
        this.report();
      },
      onAuthenticationFailed: () => this.loseAccess(),
      onStateless: ({ payload }) => this.receive(JSON.parse(payload)),
    });
    // The provider would send everyone else's presence back to the server, each time that it changes.
    awareness.off("update", this.provider.boundAwarenessUpdateHandler);
    awareness.on("update", (changes: unknown, origin: unknown) => {
      if (origin !== this.provider && this.link === "up")
        this.provider.awarenessUpdateHandler(changes, origin);
    });
    this.provider.attach();
    // Added after the provider's own listener, so that a question follows the update that it is about.
    doc.on("update", (_update, origin) => {
      if (origin === this.provider) return;
      this.made++;
      this.report();
    });
    addEventListener("beforeunload", this.warnIfUnsaved);
  }

  /** Ends the connection once everything is saved: leaving for the dashboard while offline loses nothing. */
  close(): void {
    this.closing = true;
    this.report();
  }

  private receive(message: ServerMessage) {
    const { project } = this.store.getState();
    switch (message.type) {
      case "saved":
        this.saved = Math.max(this.saved, message.id);
        this.failing = this.isTooLarge = false;
        return this.report();
      case "save-failed":
        this.failing = true;
        return this.report();
      case "renamed":
        return this.store.setState({ project: { ...project, name: message.name } });
      case "changed":
        return this.news.changed(message.topic);
      case "access-changed":
        return message.role
          ? this.store.setState({ project: { ...project, role: message.role } })
          : this.loseAccess();
    }
  }

  private loseAccess() {
    this.store.setState({ accessLost: true });
    this.socket.disconnect();
    this.report();
  }

  private report() {
    const unsaved = this.made > this.saved;
    if (this.link === "up" && unsaved && this.asked <= this.saved) {
      this.asked = this.made;
      this.provider.sendStateless(
        JSON.stringify({ type: "confirm", id: this.asked } satisfies ClientMessage),
      );
    }
    const saveState = this.saveState(unsaved);
    if (saveState !== this.store.getState().saveState) this.store.setState({ saveState });
    if (this.closing && (!unsaved || this.store.getState().accessLost)) {
      this.closing = false;
      removeEventListener("beforeunload", this.warnIfUnsaved);
      this.provider.destroy();
      this.socket.destroy();
      // A reconnection that was already on a timer would bring the destroyed socket back, for good.
      this.socket.connect = async () => {};
    }
  }

  private saveState(unsaved: boolean): SaveState {
    if (this.isTooLarge) return "too-large";
    if (this.link !== "up") return this.link === "down" ? "offline" : "connecting";
    if (!unsaved) return "saved";
    return this.failing ? "failed" : "saving";
  }

  private readonly warnIfUnsaved = (event: BeforeUnloadEvent) => {
    if (this.made > this.saved) event.preventDefault();
  };
}
