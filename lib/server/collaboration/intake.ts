import { type Hocuspocus, MessageType } from "@hocuspocus/server";
import { createDecoder, readVarString, readVarUint, readVarUint8Array } from "lib0/decoding";
import type { WebSocket } from "ws";
import type { Admission } from "./admission";
import { applyPresence } from "./presence";
import { dismiss } from "./sockets";
import { MAX_DOCUMENT_BYTES } from "./stored-document";

/** What a message costs in a queue, however small it is. */
const MESSAGE_OVERHEAD_BYTES = 256;

/**
 * Stands between a socket and Hocuspocus, whose hooks can neither change a message nor see those that it queues,
 * without limit, for a project that the socket has not been let into. A queued message comes by here again.
 */
export function watchIntake(socket: WebSocket, hocuspocus: Hocuspocus, admission: Admission): void {
  const [pass] = socket.listeners("message");
  let queuedBytes = 0;
  const take = (bytes: Buffer) => {
    const decoder = createDecoder(bytes);
    const document = hocuspocus.documents.get(readVarString(decoder));
    if (!document?.connections.has(socket)) {
      queuedBytes += bytes.length + MESSAGE_OVERHEAD_BYTES;
      return queuedBytes > 2 * MAX_DOCUMENT_BYTES ? dismiss(socket, "too-large") : pass!(bytes);
    }
    if (readVarUint(decoder) !== MessageType.Awareness) return pass!(bytes);
    applyPresence(document, socket, admission.standingOf(socket)!, readVarUint8Array(decoder));
  };
  socket.removeAllListeners("message").on("message", (bytes: Buffer) => {
    try {
      take(bytes);
    } catch {
      dismiss(socket, "unreadable");
    }
  });
}
