import {
  applyAwarenessUpdate,
  encodeAwarenessUpdate,
  removeAwarenessStates,
  type Awareness,
} from "y-protocols/awareness";
import * as Y from "yjs";
import { COLLABORATION_PATH, type ServerMessage } from "@/lib/project/protocol";
import { Pulse } from "./pulse";
import { readMessage, writeMessage, type Incoming, type Outgoing } from "./wire";

/** The origin of changes that come from the server. */
export const FROM_SERVER = Symbol("from the server");

/** WebSocket close codes. */
const [MESSAGE_TOO_LARGE, TRY_AGAIN_LATER] = [1009, 1013];
/** The server acknowledges an update at once, whatever its database is doing. */
const EMPTY_UPDATE = new Uint8Array([0, 0]);
/** Seconds for which a server that has everything may take to commit it. */
const COMMIT_PATIENCE = 10;
/** How long the first question waits for the stored copy, with which the answer is much smaller. */
const COPY_PATIENCE_MS = 50;

export type Ending = "closed" | "silent" | "denied" | "too-large" | "unavailable";

export interface LineParts {
  readonly projectId: string;
  readonly doc: Y.Doc;
  readonly awareness: Awareness;
  /** Resolves when the document holds the stored copy. */
  readonly loaded: Promise<void>;
}

interface LineEvents {
  admitted(): void;
  synced(): void;
  told(message: ServerMessage): void;
  /** `isQuiet` has changed. */
  changed(): void;
  ended(ending: Ending): void;
}

/**
 * One socket, from its opening to its end. It receives by itself, and sends only what it is told to. Hocuspocus's
 * provider sends a document's edits before the page can know as whom, and takes half a minute to notice a dead socket.
 */
export class Line {
  isAdmitted = false;
  isReadOnly = false;
  isSynced = false;
  isQuiet = false;
  /** The socket is read-only, and the document has changes that the server lacks. */
  isAhead = false;
  private serverVector?: Uint8Array;
  /** The sizes of the updates that are on their way. */
  private readonly unacknowledged: number[] = [];
  private question?: { readonly id: number; waited: number };
  private readonly socket = new WebSocket(location.origin.replace(/^http/, "ws") + COLLABORATION_PATH);
  private readonly ticker = setInterval(() => this.tick(), 1000);
  private readonly pulse: Pulse;

  constructor(
    private readonly parts: LineParts,
    private readonly events: LineEvents,
    givenUp: number,
  ) {
    this.pulse = new Pulse(givenUp);
    this.socket.binaryType = "arraybuffer";
    this.socket.onopen = async () => {
      this.send({ kind: "greeting" });
      await Promise.race([parts.loaded, new Promise((resolve) => setTimeout(resolve, COPY_PATIENCE_MS))]);
      this.send({ kind: "state-vector", bytes: Y.encodeStateVector(parts.doc) });
    };
    this.socket.onmessage = ({ data }) => {
      this.pulse.heard();
      this.setQuiet(false);
      this.receive(readMessage(data));
    };
    this.socket.onclose = ({ code }) => {
      // A socket that was working gets the same code when the server has found it silent.
      const isRefused = code === TRY_AGAIN_LATER && !this.isSynced;
      events.ended(code === MESSAGE_TOO_LARGE ? "too-large" : isRefused ? "unavailable" : "closed");
    };
  }

  sendUpdate(bytes: Uint8Array): void {
    this.unacknowledged.push(bytes.length);
    this.send({ kind: "update", bytes });
  }

  /** Sends all that the document has and the server lacks. */
  sendMissing(): void {
    this.sendUpdate(Y.encodeStateAsUpdate(this.parts.doc, this.serverVector));
    this.serverVector = Y.encodeStateVector(this.parts.doc);
  }

  sendPresence(): void {
    const { awareness } = this.parts;
    this.send({ kind: "presence", bytes: encodeAwarenessUpdate(awareness, [awareness.clientID]) });
  }

  /** Asks to be told when all that has been sent is committed, unless a question is open already. */
  confirm(id: number): void {
    if (this.question) return;
    this.question = { id, waited: 0 };
    this.send({ kind: "message", message: { type: "confirm", id } });
  }

  /** It says nothing more, without waiting for a server that may never answer. */
  close(): void {
    const { socket } = this;
    const { awareness } = this.parts;
    clearInterval(this.ticker);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    const others = [...awareness.getStates().keys()].filter((client) => client !== awareness.clientID);
    removeAwarenessStates(awareness, others, FROM_SERVER);
    // Their clocks go too, or the states that the next socket brings would pass for old ones.
    for (const client of others) awareness.meta.delete(client);
  }

  private send(outgoing: Outgoing) {
    if (this.socket.readyState === WebSocket.OPEN)
      this.socket.send(writeMessage(this.parts.projectId, outgoing));
  }

  private receive(incoming: Incoming) {
    switch (incoming.kind) {
      case "admitted":
        [this.isAdmitted, this.isReadOnly] = [true, incoming.isReadOnly];
        return this.events.admitted();
      case "denied":
        return this.events.ended("denied");
      case "dropped":
        return this.events.ended("closed");
      case "state-vector":
        return void (this.serverVector = incoming.bytes);
      case "state":
        return this.sync(incoming.bytes);
      case "update":
        return Y.applyUpdate(this.parts.doc, incoming.bytes, FROM_SERVER);
      case "acknowledged":
        return void this.unacknowledged.shift();
      case "presence":
        return applyAwarenessUpdate(this.parts.awareness, incoming.bytes, FROM_SERVER);
      case "message":
        if (incoming.message.type === "saved") this.question = undefined;
        return this.events.told(incoming.message);
    }
  }

  /** The server sends its state vector just before its state, which lists all that it has ever deleted. */
  private sync(state: Uint8Array) {
    const { doc } = this.parts;
    const mayBeAhead = this.isReadOnly && doc.store.clients.size > 0;
    Y.applyUpdate(doc, state, FROM_SERVER);
    if (mayBeAhead) {
      const onServer = Y.createSnapshot(Y.decodeUpdate(state).ds, Y.decodeStateVector(this.serverVector!));
      this.isAhead = !Y.equalSnapshots(Y.snapshot(doc), onServer);
    }
    this.isSynced = true;
    this.events.synced();
  }

  private tick() {
    const unacknowledged = this.unacknowledged.reduce((sum, bytes) => sum + bytes, 0);
    const isDownloading = this.isAdmitted && !this.isSynced;
    const finding = this.pulse.tick({ buffered: this.socket.bufferedAmount, unacknowledged, isDownloading });
    if (finding === "dead") return this.events.ended("silent");
    if (finding === "ping" && this.isSynced) this.sendUpdate(EMPTY_UPDATE);
    this.setQuiet(finding === "quiet");
    // A database that hangs fails no write.
    if (this.question && unacknowledged === 0 && ++this.question.waited === COMMIT_PATIENCE)
      this.events.told({ type: "save-failed", id: this.question.id });
  }

  private setQuiet(isQuiet: boolean) {
    if (isQuiet === this.isQuiet) return;
    this.isQuiet = isQuiet;
    this.events.changed();
  }
}
