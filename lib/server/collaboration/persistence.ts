import {
  Connection,
  type Document,
  type Extension,
  type onLoadDocumentPayload,
  type onStatelessPayload,
} from "@hocuspocus/server";
import type * as Y from "yjs";
import { z } from "zod";
import type { ClientMessage } from "@/lib/project/protocol";
import type { UpdateLog } from "../store/update-log";
import { dismiss, paceOf, type SocketContext, tell } from "./sockets";
import { StoredDocument } from "./stored-document";

const CLIENT_MESSAGE: z.ZodType<ClientMessage> = z.object({ type: z.literal("confirm"), id: z.number() });

function parseClientMessage(payload: string): ClientMessage | undefined {
  try {
    return CLIENT_MESSAGE.parse(JSON.parse(payload));
  } catch {
    return undefined;
  }
}

/** Loads documents, keeps them loaded until they are written, and tells clients what is saved. */
export class Persistence implements Extension {
  readonly #stored = new WeakMap<Y.Doc, StoredDocument>();

  constructor(private readonly log: UpdateLog) {}

  of(document: Y.Doc): StoredDocument {
    return this.#stored.get(document)!;
  }

  async onLoadDocument({ document, documentName, context }: onLoadDocumentPayload): Promise<void> {
    try {
      const rows = await this.log.read(documentName);
      const stored = new StoredDocument(documentName, document, this.log, rows, () => paceOf(document));
      this.#stored.set(document, stored);
      document.on("beforeObserverCalls", ({ origin, changed }) => {
        if (origin instanceof Connection && changed.size > 0) stored.credit(origin.context.userId);
      });
    } catch (error) {
      // Hocuspocus would tell the client that it has no access, and would leave the document's timer running.
      const { socket }: Partial<SocketContext> = context;
      if (socket) dismiss(socket, "try-again");
      document.destroy();
      throw error;
    }
  }

  /** Brings in what other instances have committed, whether or not it came through Redis. */
  async catchUp(documents: readonly Document[]): Promise<void> {
    if (documents.length === 0) return;
    const found = await this.log.readAfter(
      new Map(documents.map((document) => [document.name, this.of(document).lastId])),
    );
    for (const document of documents) {
      if (!document.isDestroyed) this.of(document).absorb(found.get(document.name) ?? []);
    }
  }

  async onStateless({ connection, document, payload }: onStatelessPayload): Promise<void> {
    const message = parseClientMessage(payload);
    if (!message) return;
    const answer = (type: "saved" | "save-failed") =>
      tell(connection.webSocket, document.name, { type, id: message.id });
    // An editor who has become a viewer may still hold edits, which were not taken.
    if (connection.readOnly) return answer("save-failed");
    await this.of(document).committed(() => answer("save-failed"));
    answer("saved");
  }

  async beforeUnloadDocument({ document }: { document: Y.Doc }): Promise<void> {
    await this.of(document).tidyUp();
  }
}
