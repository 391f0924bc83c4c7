import { once } from "node:events";
import { MessageType } from "@hocuspocus/server";
import { createDecoder, readVarString, readVarUint, readVarUint8Array } from "lib0/decoding";
import { encode, type Encoder, writeVarString, writeVarUint, writeVarUint8Array } from "lib0/encoding";
import { WebSocket } from "ws";
import { messageYjsSyncStep2, messageYjsUpdate, writeSyncStep1, writeUpdate } from "y-protocols/sync";
import * as Y from "yjs";
import { fileTexts, MAIN_FILE } from "@/lib/project/document";
import { COLLABORATION_PATH } from "@/lib/project/protocol";

export interface Place {
  readonly origin: string;
  readonly cookie: string;
  readonly projectId: string;
}

/**
 * Sends what a page sends, but does not apply what others type. Hundreds of them then fit in one process, and it
 * is the server that is measured.
 */
export class Client {
  readonly doc = new Y.Doc();
  onUpdate?: (update: Uint8Array) => void;
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number | "synced", () => void>();
  #clock = 0;

  private constructor(private readonly place: Place) {
    const { origin, cookie } = place;
    this.#socket = new WebSocket(origin.replace("http", "ws") + COLLABORATION_PATH, { headers: { cookie } });
    this.#socket.on("message", (bytes: Buffer) => this.#receive(bytes));
    this.doc.on("update", (update, origin) => {
      if (origin !== this) this.#send(MessageType.Sync, (encoder) => writeUpdate(encoder, update));
    });
  }

  /** Resolves once the document has arrived. */
  static async open(place: Place): Promise<Client> {
    const client = new Client(place);
    await once(client.#socket, "open");
    client.#send(MessageType.Auth, (encoder) => (writeVarUint(encoder, 0), writeVarString(encoder, "")));
    client.#send(MessageType.Sync, (encoder) => writeSyncStep1(encoder, client.doc));
    await new Promise<void>((resolve) => client.#waiting.set("synced", resolve));
    return client;
  }

  get text(): Y.Text {
    return fileTexts(this.doc).get(MAIN_FILE)!;
  }

  showCursor(at: number): void {
    const cursor = Y.createRelativePositionFromTypeIndex(this.text, at);
    const update = encode((encoder) => {
      for (const number of [1, this.doc.clientID, ++this.#clock]) writeVarUint(encoder, number);
      writeVarString(encoder, JSON.stringify({ cursor }));
    });
    this.#send(MessageType.Awareness, (encoder) => writeVarUint8Array(encoder, update));
  }

  /** A bare server never answers. */
  saved(): Promise<void> {
    const id = ++this.#clock;
    this.#send(MessageType.Stateless, (encoder) =>
      writeVarString(encoder, JSON.stringify({ type: "confirm", id })),
    );
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  async close(): Promise<void> {
    this.#socket.close();
    await once(this.#socket, "close");
  }

  #send(type: MessageType, write: (encoder: Encoder) => void): void {
    this.#socket.send(
      encode((encoder) => {
        writeVarString(encoder, this.place.projectId);
        writeVarUint(encoder, type);
        write(encoder);
      }),
    );
  }

  #receive(bytes: Buffer): void {
    const decoder = createDecoder(bytes);
    readVarString(decoder);
    const type = readVarUint(decoder);
    if (type === MessageType.Stateless) {
      const message = JSON.parse(readVarString(decoder));
      if (message.type === "saved") this.#settle(message.id);
    }
    const step = type === MessageType.Sync ? readVarUint(decoder) : undefined;
    if (step === messageYjsUpdate) this.onUpdate?.(readVarUint8Array(decoder));
    if (step !== messageYjsSyncStep2) return;
    Y.applyUpdate(this.doc, readVarUint8Array(decoder), this);
    this.#settle("synced");
  }

  #settle(key: number | "synced"): void {
    this.#waiting.get(key)?.();
    this.#waiting.delete(key);
  }
}
