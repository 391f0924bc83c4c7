import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { Hocuspocus } from "@hocuspocus/server";
import { WebSocketServer } from "ws";
import type * as Y from "yjs";
import { type ServerMessage, TOPICS } from "@/lib/project/protocol";
import type { Auth } from "../auth";
import type { RedisLink } from "../cluster/redis-link";
import { Relay } from "../cluster/relay";
import { type Signal, Signals } from "../cluster/signals";
import { repeat } from "../repeat";
import type { Projects } from "../store/projects";
import type { UpdateLog } from "../store/update-log";
import { Admission } from "./admission";
import { watchIntake } from "./intake";
import { MessageGuard } from "./message-guard";
import { Persistence } from "./persistence";
import { PresenceBroadcast } from "./presence";
import { dismiss, gatherWrites, type SocketContext, tell } from "./sockets";
import { MAX_DOCUMENT_BYTES, type StoredDocument } from "./stored-document";

const ADMISSION_TIMEOUT_MS = 30_000;
const CATCH_UP_MS = 2000;
const REVIEW_MS = 60_000;

/** The live documents, and the sockets on which people edit them. With `redis`, other instances have them too. */
export class Collaboration {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_DOCUMENT_BYTES });
  readonly #admission: Admission;
  readonly #persistence: Persistence;
  readonly #hocuspocus: Hocuspocus;
  readonly #signals?: Signals;
  readonly #chores: (() => Promise<void>)[] = [];

  constructor(auth: Auth, projects: Projects, log: UpdateLog, redis?: RedisLink) {
    this.#admission = new Admission(auth, projects);
    this.#persistence = new Persistence(log);
    const relays = redis ? [new Relay(redis)] : [];
    this.#hocuspocus = new Hocuspocus({
      extensions: [
        this.#admission,
        new MessageGuard(this.#persistence),
        this.#persistence,
        new PresenceBroadcast(),
        ...relays,
      ],
    });
    // While Redis is down, a revocation on another instance can only be found by looking.
    const review = () => this.#admission.reviewOlderThan(redis?.isUp === false ? CATCH_UP_MS : REVIEW_MS);
    this.#chores.push(repeat("Checking who still has access", CATCH_UP_MS, review));
    if (!redis) return;

    this.#signals = new Signals(redis, (signal) => void this.#obey(signal));
    const catchUp = () => this.#persistence.catchUp([...this.#hocuspocus.documents.values()]);
    this.#chores.push(repeat("Reading other instances' edits", CATCH_UP_MS, catchUp));
    redis.onUp(() => {
      for (const projectId of this.#hocuspocus.documents.keys()) {
        for (const topic of TOPICS) this.#tellAll(projectId, { type: "changed", topic });
      }
    });
  }

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#sockets.handleUpgrade(request, stream, head, (socket) => {
      // `ws` has already closed the socket, with a code that tells the client why.
      socket.on("error", () => {});
      gatherWrites(socket, stream);
      const timer = setTimeout(() => {
        if (!this.#admission.isSeated(socket)) dismiss(socket, "try-again");
      }, ADMISSION_TIMEOUT_MS);
      socket.once("close", () => clearTimeout(timer));
      this.#hocuspocus.handleConnection(socket, request, { socket } satisfies SocketContext);
      watchIntake(socket, this.#hocuspocus, this.#admission);
    });
  }

  /** Lends the live document, with all that any instance has committed. It is loaded if nobody has it open. */
  async withDocument<T>(
    projectId: string,
    use: (doc: Y.Doc, stored: StoredDocument) => T | Promise<T>,
  ): Promise<T> {
    const config = { isAuthenticated: true, readOnly: false };
    const document = await this.#hocuspocus.createDocument(projectId, {}, "server", config, {});
    document.addDirectConnection();
    try {
      if (this.#signals) await this.#persistence.catchUp([document]);
      return await use(document, this.#persistence.of(document));
    } finally {
      document.removeDirectConnection();
      void this.#hocuspocus.unloadDocument(document);
    }
  }

  /** Tells everyone who has the project open, on any instance. */
  announce(projectId: string, message: ServerMessage): void {
    void this.#signal({ kind: "announce", projectId, message });
  }

  /** To be called after any change to who may do what: it closes the sockets whose role is no longer the same. */
  reviewAccess(projectId: string): Promise<void> {
    return this.#signal({ kind: "review", projectId });
  }

  /** The same for one person's sockets, after a session or token has ended, or their name has changed. */
  reviewPerson(userId: string): Promise<void> {
    return this.#signal({ kind: "review", userId });
  }

  /** Closes the sockets, and resolves when all that they brought is committed. */
  async stop(): Promise<void> {
    this.#sockets.close();
    for (const socket of this.#sockets.clients) dismiss(socket, "server-stopping");
    const documents = [...this.#hocuspocus.documents.values()];
    await Promise.all(this.#chores.map((stop) => stop()));
    await Promise.all(documents.map((document) => this.#persistence.of(document).settled()));
  }

  async #signal(signal: Signal): Promise<void> {
    await Promise.all([this.#obey(signal), this.#signals?.send(signal)]);
  }

  async #obey(signal: Signal): Promise<void> {
    if (signal.kind === "review") await this.#admission.review(signal);
    else this.#tellAll(signal.projectId, signal.message);
  }

  #tellAll(projectId: string, message: ServerMessage): void {
    for (const socket of this.#hocuspocus.documents.get(projectId)?.connections.keys() ?? []) {
      tell(socket, projectId, message);
    }
  }
}
