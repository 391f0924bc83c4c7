import type { Duplex } from "node:stream";
import { type Document, OutgoingMessage } from "@hocuspocus/server";
import type { WebSocket } from "ws";
import type { ServerMessage } from "@/lib/project/protocol";

export const CLOSE_CODES = {
  "server-stopping": 1001,
  "bad-message": 1008,
  "too-large": 1009,
  "try-again": 1013,
  unreadable: 4401,
  "access-changed": 4403,
} as const;

/** What each Hocuspocus hook is given as its context. */
export interface SocketContext {
  readonly socket: WebSocket;
  /** Known once the socket has been let in. */
  readonly userId?: string;
}

export function tell(socket: WebSocket, projectId: string, message: ServerMessage): void {
  if (socket.readyState !== socket.OPEN) return;
  socket.send(new OutgoingMessage(projectId).writeStateless(JSON.stringify(message)).toUint8Array());
}

/** Hocuspocus's own `close` leaves the socket open, and a closing socket still delivers what the client sends. */
export function dismiss(socket: WebSocket, reason: keyof typeof CLOSE_CODES): void {
  socket.removeAllListeners("message");
  socket.close(CLOSE_CODES[reason], reason);
}

const corked = new Set<Duplex>();

function uncorkAll(): void {
  for (const stream of corked) stream.uncork();
  corked.clear();
}

/**
 * Makes all that the socket is sent in one turn of the event loop a single write. Writes are most of what a crowd
 * costs, and the further the server falls behind, the fewer it then needs to catch up.
 */
export function gatherWrites(socket: WebSocket, stream: Duplex): void {
  const send = socket.send.bind(socket);
  socket.send = ((...message: Parameters<typeof send>) => {
    if (corked.size === 0) setImmediate(uncorkAll);
    if (!corked.has(stream)) stream.cork();
    corked.add(stream);
    send(...message);
  }) as WebSocket["send"];
}

const CROWD = 8;
const CROWD_PACE_MS = 50;

/** How long presence and writes to the log are gathered for. Edits themselves go out at once. */
export const paceOf = (document: Document) => (document.connections.size < CROWD ? 0 : CROWD_PACE_MS);
