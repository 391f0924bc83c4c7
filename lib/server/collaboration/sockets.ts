import { OutgoingMessage } from "@hocuspocus/server";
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
