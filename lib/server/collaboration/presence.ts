import { type Document, type Extension, OutgoingMessage } from "@hocuspocus/server";
import { createDecoder, readVarString, readVarUint } from "lib0/decoding";
import { encode, writeVarString, writeVarUint } from "lib0/encoding";
import type { WebSocket } from "ws";
import { applyAwarenessUpdate, Awareness } from "y-protocols/awareness";
import type { Person } from "@/lib/project/people";
import { MAX_PRESENCE_BYTES } from "@/lib/project/protocol";
import type { Standing } from "./admission";
import { paceOf } from "./sockets";

/**
 * Takes a client's word for where it is, but not for who it is. A socket speaks for one Yjs client, which no other
 * person has claimed, and the server names the person and their role in its state. The rest of the update is passed over: a stock
 * provider sends everyone else's presence back. Throws if the update is malformed.
 */
export function applyPresence(
  document: Document,
  socket: WebSocket,
  { person, role }: Standing,
  update: Uint8Array,
): void {
  if (update.length > MAX_PRESENCE_BYTES) return;
  const { awareness } = document;
  const own = document.getClients(socket);
  const decoder = createDecoder(update);
  for (let left = readVarUint(decoder); left > 0; left--) {
    const [client, clock, json] = [readVarUint(decoder), readVarUint(decoder), readVarString(decoder)];
    const holder: Person | undefined = awareness.getStates().get(client)?.person;
    const isNews = clock > (awareness.meta.get(client)?.clock ?? 0);
    const mayClaim =
      own.size === 0 && isNews && client !== awareness.clientID && (holder ?? person).id === person.id;
    if (!own.has(client) && !mayClaim) continue;
    const state: unknown = JSON.parse(json);
    if (state !== null && !own.has(client)) {
      // A page that has reconnected may be quicker than the end of its last socket, which must not take it away.
      for (const { clients } of document.connections.values()) clients.delete(client);
      own.add(client);
    }
    const stamped = encode((encoder) => {
      for (const number of [1, client, clock]) writeVarUint(encoder, number);
      writeVarString(encoder, JSON.stringify(state && { ...state, person, role }));
    });
    applyAwarenessUpdate(awareness, stamped, socket);
  }
}

/**
 * Sends presence on in place of Hocuspocus, which encodes and sends each change anew for each socket. Here the
 * changes of a moment are one message, and all get the same.
 */
export class PresenceBroadcast implements Extension {
  async onLoadDocument({ document }: { document: Document }): Promise<void> {
    // Hocuspocus's listener cannot be taken off by itself.
    document.awareness.destroy();
    const awareness = (document.awareness = new Awareness(document));
    awareness.setLocalState(null);
    const changed = new Set<number>();
    const broadcast = () => {
      const message = new OutgoingMessage(document.name).createAwarenessUpdateMessage(awareness, [
        ...changed,
      ]);
      const bytes = message.toUint8Array();
      changed.clear();
      for (const connection of document.getConnections()) connection.send(bytes);
    };
    awareness.on("update", (changes: Record<"added" | "updated" | "removed", number[]>) => {
      if (changed.size === 0) {
        if (paceOf(document) > 0) setTimeout(broadcast, paceOf(document));
        else queueMicrotask(broadcast);
      }
      for (const client of Object.values(changes).flat()) changed.add(client);
    });
  }
}
