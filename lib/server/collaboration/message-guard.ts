import {
  type beforeHandleMessagePayload,
  type Extension,
  IncomingMessage,
  MessageType,
} from "@hocuspocus/server";
import { messageYjsSyncStep1 } from "y-protocols/sync";
import * as Y from "yjs";
import type { Persistence } from "./persistence";
import { dismiss } from "./sockets";

/** For all but document updates. Presence does not come by here. */
const MAX_SMALL_MESSAGE_BYTES = 1024 * 1024;

const FROM_CLIENTS: ReadonlySet<number> = new Set([
  MessageType.Auth,
  MessageType.Sync,
  MessageType.SyncReply,
  MessageType.QueryAwareness,
  MessageType.Stateless,
  MessageType.CLOSE,
]);

/** Refuses what is too large, and what would let a client speak in the server's name. */
export class MessageGuard implements Extension {
  constructor(private readonly persistence: Persistence) {}

  async beforeHandleMessage(payload: beforeHandleMessagePayload): Promise<void> {
    const reason = this.#objection(payload);
    if (!reason) return;
    dismiss(payload.connection.webSocket, reason);
    // Hocuspocus logs what is thrown, and a stack would tell nothing.
    throw { reason };
  }

  #objection({ update: bytes, document, connection }: beforeHandleMessagePayload) {
    const message = new IncomingMessage(bytes);
    message.readVarString();
    const type = message.readVarUint();
    if (!FROM_CLIENTS.has(type)) return "bad-message";
    const isUpdate =
      (type === MessageType.Sync || type === MessageType.SyncReply) &&
      message.readVarUint() !== messageYjsSyncStep1;
    if (!isUpdate) return bytes.length > MAX_SMALL_MESSAGE_BYTES ? "too-large" : undefined;
    if (connection.readOnly || this.persistence.of(document).hasRoomFor(bytes.length)) return undefined;
    // Deleting is the way out of a full document.
    return Y.decodeUpdate(message.readVarUint8Array()).structs.length > 0 ? "too-large" : undefined;
  }
}
