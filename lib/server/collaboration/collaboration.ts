import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { Hocuspocus } from "@hocuspocus/server";
import { WebSocketServer } from "ws";
import type * as Y from "yjs";
import type { ServerMessage } from "@/lib/project/protocol";
import type { Auth } from "../auth";
import type { Projects } from "../store/projects";
import type { UpdateLog } from "../store/update-log";
import { Admission } from "./admission";
import { MessageGuard } from "./message-guard";
import { Persistence } from "./persistence";
import { dismiss, type SocketContext } from "./sockets";
import { MAX_DOCUMENT_BYTES, type StoredDocument } from "./stored-document";

const ADMISSION_TIMEOUT_MS = 30_000;

/** The live documents, and the sockets on which people edit them. */
export class Collaboration {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_DOCUMENT_BYTES });
  readonly #admission: Admission;
  readonly #persistence: Persistence;
  readonly #hocuspocus: Hocuspocus;

  constructor(auth: Auth, projects: Projects, log: UpdateLog) {
    this.#admission = new Admission(auth, projects);
    this.#persistence = new Persistence(log);
    this.#hocuspocus = new Hocuspocus({
      extensions: [this.#admission, new MessageGuard(this.#persistence), this.#persistence],
    });
  }

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#sockets.handleUpgrade(request, stream, head, (socket) => {
      // `ws` has already closed the socket, with a code that tells the client why.
      socket.on("error", () => {});
      const timer = setTimeout(() => {
        if (!this.#admission.isSeated(socket)) dismiss(socket, "try-again");
      }, ADMISSION_TIMEOUT_MS);
      socket.once("close", () => clearTimeout(timer));
      this.#hocuspocus.handleConnection(socket, request, { socket } satisfies SocketContext);
    });
  }

  /** Lends the live document, which is loaded if nobody has it open. */
  async withDocument<T>(
    projectId: string,
    use: (doc: Y.Doc, stored: StoredDocument) => T | Promise<T>,
  ): Promise<T> {
    const config = { isAuthenticated: true, readOnly: false };
    const document = await this.#hocuspocus.createDocument(projectId, {}, "server", config, {});
    document.addDirectConnection();
    try {
      return await use(document, this.#persistence.of(document));
    } finally {
      document.removeDirectConnection();
      void this.#hocuspocus.unloadDocument(document);
    }
  }

  announce(projectId: string, message: ServerMessage): void {
    this.#hocuspocus.documents.get(projectId)?.broadcastStateless(JSON.stringify(message));
  }

  /** To be called after any change to who may do what: it closes the sockets whose role is no longer the same. */
  reviewAccess(projectId: string): Promise<void> {
    return this.#admission.review(projectId);
  }

  /** Closes the sockets, and resolves when all that they brought is committed. */
  async stop(): Promise<void> {
    this.#sockets.close();
    for (const socket of this.#sockets.clients) dismiss(socket, "server-stopping");
    const documents = [...this.#hocuspocus.documents.values()];
    await Promise.all(documents.map((document) => this.#persistence.of(document).settled()));
  }
}
