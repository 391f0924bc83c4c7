import { request as httpRequest } from "node:http";
import { text } from "node:stream/consumers";
import type { LinkRole } from "@/lib/project/protocol";

type Options = Omit<RequestInit, "method"> & { json?: unknown };

/** Someone who calls the API with a cookie jar of their own. */
export class Visitor {
  cookie = "";

  constructor(readonly origin: string) {}

  /** The same person at another instance. */
  at(origin: string): Visitor {
    return Object.assign(new Visitor(origin), { cookie: this.cookie });
  }

  /** A path that does not start with a slash is under /api/v1. */
  async call(method: string, path: string, { json, headers, ...options }: Options = {}): Promise<Response> {
    const response = await fetch(new URL(path, `${this.origin}/api/v1/`), {
      method,
      redirect: "manual",
      body: json === undefined ? undefined : JSON.stringify(json),
      // A kept connection may be one to a server that the test has killed since.
      headers: { connection: "close", ...(this.cookie && { cookie: this.cookie }), ...headers },
      ...options,
    });
    this.cookie = response.headers.getSetCookie()[0]?.split(";")[0] ?? this.cookie;
    return response;
  }

  async json(method: string, path: string, json?: unknown) {
    const response = await this.call(method, path, { json });
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    return response.json();
  }

  async createProject(dbml = "Table users {\n  id int [pk]\n}\n", name = "Shop"): Promise<string> {
    return (await this.json("POST", "projects", { name, dbml })).id;
  }

  async source(projectId: string): Promise<string> {
    return (await this.call("GET", `projects/${projectId}/source`)).text();
  }

  /** Makes a link, and has `guest` open it. */
  async invite(projectId: string, role: LinkRole, guest = new Visitor(this.origin)) {
    const link: { id: string; url: string } = await this.json("POST", `projects/${projectId}/links`, {
      role,
    });
    await guest.call("GET", link.url);
    return { guest, link };
  }
}

/** For what `fetch` will not send, such as a Host header of one's choice or a length with no body behind it. */
export function rawRequest(url: string, method: string, headers: Record<string, string>, body?: string) {
  return new Promise<{ status?: number; body: string }>((resolve, reject) => {
    const request = httpRequest(url, { method, headers, agent: false }, async (response) => {
      resolve({ status: response.statusCode, body: await text(response) });
      request.destroy();
    });
    request.on("upgrade", (response, socket) => {
      socket.destroy();
      resolve({ status: response.statusCode, body: "" });
    });
    request.on("error", reject);
    if (headers["content-length"]) request.flushHeaders();
    else request.end(body);
  });
}

export const UPGRADE_HEADERS = {
  connection: "Upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": "AAAAAAAAAAAAAAAAAAAAAA==",
};
