import { HocuspocusProvider, HocuspocusProviderWebsocket } from "@hocuspocus/provider";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import * as Y from "yjs";
import { fileTexts, MAIN_FILE } from "@/lib/project/document";
import { COLLABORATION_PATH, type ServerMessage } from "@/lib/project/protocol";
import type { Visitor } from "./visitor";

/** A project that is open on a socket, as in a browser tab. It closes with the test. */
export class Editor {
  readonly doc = new Y.Doc();
  readonly messages: ServerMessage[] = [];
  readonly closeCodes: number[] = [];
  provider!: HocuspocusProvider;
  socket!: HocuspocusProviderWebsocket;
  denied = false;
  #confirmations = 0;

  constructor(
    visitor: Visitor,
    readonly projectId: string,
  ) {
    this.connect(visitor);
    onTestFinished(() => this.close());
  }

  /** It tries again by itself whenever the socket closes, until `disconnect`. */
  connect({ origin, cookie }: Visitor): void {
    this.socket = new HocuspocusProviderWebsocket({
      url: origin.replace("http", "ws") + COLLABORATION_PATH,
      WebSocketPolyfill: class extends WebSocket {
        constructor(url: string) {
          super(url, { headers: { cookie } });
          // Unlike a browser's, this socket throws when it is closed while connecting.
          this.on("error", () => {});
        }
      },
      delay: 100,
      minDelay: 100,
      maxDelay: 200,
      onClose: ({ event }) => this.closeCodes.push(event.code),
    });
    this.provider = new HocuspocusProvider({
      websocketProvider: this.socket,
      name: this.projectId,
      document: this.doc,
      onStateless: ({ payload }) => this.messages.push(JSON.parse(payload)),
      onAuthenticationFailed: () => (this.denied = true),
    });
    this.provider.attach();
  }

  static async open(visitor: Visitor, projectId: string): Promise<Editor> {
    const editor = new Editor(visitor, projectId);
    await editor.synced();
    return editor;
  }

  get text(): string | undefined {
    return fileTexts(this.doc).get(MAIN_FILE)?.toString();
  }

  async synced(): Promise<void> {
    await expect.poll(() => this.provider.isSynced, { interval: 10 }).toBe(true);
  }

  type(text: string, at?: number): void {
    const main = fileTexts(this.doc).get(MAIN_FILE)!;
    main.insert(at ?? main.length, text);
  }

  /** Asks whether all that was sent is saved, and gives the question's id. */
  confirm(): number {
    this.provider.sendStateless(JSON.stringify({ type: "confirm", id: ++this.#confirmations }));
    return this.#confirmations;
  }

  async receives(message: ServerMessage): Promise<void> {
    await expect.poll(() => this.messages, { interval: 5 }).toContainEqual(message);
  }

  saved(): Promise<void> {
    return this.receives({ type: "saved", id: this.confirm() });
  }

  /** The document stays, and takes edits. */
  disconnect(): void {
    this.provider.destroy();
    this.socket.destroy();
    // The provider connects again after a close, even when it has been destroyed in between.
    this.socket.connect = async () => {};
  }

  close(): void {
    this.disconnect();
    this.doc.destroy();
  }
}
