/** The page's own connection and storage, run in Node against a real server. */
import "fake-indexeddb/auto";
import { expect, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { Awareness } from "y-protocols/awareness";
import * as Y from "yjs";
import type { ProjectSummary } from "@/lib/project/api-types";
import { fileTexts, MAIN_FILE } from "@/lib/project/document";
import type { Connected } from "@/lib/workspace/connection";
import { News } from "@/lib/workspace/news";
import { ProjectSession } from "@/lib/workspace/offline/session";
import { createWorkspaceStore, type WorkspaceState } from "@/lib/workspace/state";
import type { Visitor } from "./visitor";

const realFetch = fetch;

/** A browser with `visitor`'s cookie. There is one at a time, and it lasts for the test. */
export class Browser {
  readonly window = new EventTarget();
  readonly sockets: WebSocket[] = [];
  private isOnline = true;

  constructor(public visitor: Visitor) {
    const headers = () => ({ cookie: this.visitor.cookie });
    const opened = (socket: WebSocket) => {
      // Unlike a browser's, this socket throws when it is closed while connecting.
      this.sockets.push(socket.on("error", () => {}));
      if (!this.isOnline) socket.terminate();
    };
    const globals = {
      location: { origin: visitor.origin },
      navigator: {},
      addEventListener: this.window.addEventListener.bind(this.window),
      removeEventListener: this.window.removeEventListener.bind(this.window),
      fetch: (url: string | URL, options: RequestInit) =>
        typeof url === "string"
          ? realFetch(visitor.origin + url, { ...options, headers: headers() })
          : realFetch(url, options),
      WebSocket: class extends WebSocket {
        constructor(url: string) {
          super(url, { headers: headers() });
          opened(this);
        }
      },
    };
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  }

  setOnline(isOnline: boolean): void {
    this.isOnline = isOnline;
    this.window.dispatchEvent(new Event(isOnline ? "online" : "offline"));
  }

  get warnsOnLeaving(): boolean {
    return !this.window.dispatchEvent(new Event("beforeunload", { cancelable: true }));
  }
}

export class Tab {
  readonly session: ProjectSession;
  private parts!: Connected;

  constructor(project: ProjectSummary, holder: string) {
    this.session = new ProjectSession(project, holder, (project) => {
      const [doc, store] = [new Y.Doc(), createWorkspaceStore(project)];
      this.parts = { doc, store, awareness: new Awareness(doc), news: new News() };
      return { parts: this.parts, onArrival: () => store.setState({ ready: true }), stop() {} };
    });
    onTestFinished(() => this.session.close());
  }

  get state(): WorkspaceState {
    return this.parts.store.getState();
  }

  get main(): Y.Text {
    return fileTexts(this.parts.doc).get(MAIN_FILE)!;
  }

  type(text: string): void {
    this.main.insert(this.main.length, text);
  }

  async reaches(state: object): Promise<this> {
    await expect.poll(() => this.state, { interval: 10 }).toMatchObject(state);
    return this;
  }

  shows(text: string): Promise<void> {
    return expect.poll(() => this.main?.toString(), { interval: 10 }).toBe(text);
  }

  async close(): Promise<void> {
    await this.session.flush();
    this.session.close();
  }
}
