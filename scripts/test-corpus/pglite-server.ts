/** Lets one client at a time reach a PGlite through Postgres's wire protocol. */
import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import type { PGlite } from "@electric-sql/pglite";

const SSL_REQUEST = 80_877_103;
/** AuthenticationOk, then ReadyForQuery. */
const WELCOME = Buffer.from("R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I", "latin1");

async function relay(socket: Socket, db: PGlite): Promise<void> {
  let unread = Buffer.alloc(0);
  let isGreeted = false;
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      // The messages that open a connection have no type byte before their length.
      const lengthAt = isGreeted ? 1 : 0;
      const size = unread.length < lengthAt + 4 ? Infinity : lengthAt + unread.readInt32BE(lengthAt);
      if (unread.length < size) break;
      const message = unread.subarray(0, size);
      unread = unread.subarray(size);
      if (isGreeted && message.toString("latin1", 0, 1) === "X") return;
      if (isGreeted) socket.write(Buffer.from(await db.execProtocolRaw(message)));
      else {
        isGreeted = message.readInt32BE(4) !== SSL_REQUEST;
        socket.write(isGreeted ? WELCOME : "N");
      }
    }
  }
}

export async function servePglite(db: PGlite): Promise<{ url: string; stop(): Promise<void> }> {
  const server = createServer({ noDelay: true }, (socket) => {
    // A client may hang up at any moment, and reports for itself what went wrong.
    relay(socket, db).catch(() => socket.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `postgres://postgres@127.0.0.1:${(server.address() as AddressInfo).port}/postgres`,
    stop: async () => void (await once(server.close(), "close")),
  };
}
