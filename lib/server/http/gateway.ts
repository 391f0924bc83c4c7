import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { COLLABORATION_PATH } from "@/lib/project/protocol";
import { InputError } from "@/lib/schema/diagnostics";
import type { Collaboration } from "../collaboration/collaboration";
import { logFault, reasonOf } from "../log";
import { Refusal } from "../refusal";
import type { Settings } from "../settings";
import { GatewayRequest, refuseUnroutable } from "./incoming";
import { refuseOversize } from "./body-limit";
import { addressFinder, CLIENT_HEADER } from "./client-address";
import { refuseForeign } from "./origin-guard";
import { servePackageFile } from "./package-files";
import type { Pages } from "./pages";
import { PROBLEM_TYPE, problemOf } from "./problem";
import { logWhenAnswered } from "./request-log";
import { setSecurityHeaders } from "./security-headers";

const GRACE_MS = 3000;

function listenFailure(error: NodeJS.ErrnoException, { host, port }: Settings): InputError {
  const anotherPort = "choose another with --port or PORT.";
  const message =
    error.code === "EADDRINUSE"
      ? `Port ${port} is already in use. Stop the program that uses it, or ${anotherPort}`
      : error.code === "EACCES"
        ? `This user may not listen on port ${port}: ${anotherPort}`
        : `Cannot listen on ${host} (${reasonOf(error)}). Give --host or CROWFOOT_HOST an address of this machine.`;
  return new InputError("cannot-listen", message);
}

/** The one port. It guards every request and socket, and passes it on to Next.js or to Hocuspocus. */
export class Gateway {
  // Longer than the idle time of common proxies and clients, so that the server does not close what they reuse.
  readonly #server = createServer({ IncomingMessage: GatewayRequest, keepAliveTimeout: 95_000 });
  #open!: (handlers: { pages: Pages; collaboration: Collaboration }) => void;
  /** What arrives during start-up waits for this. */
  readonly #handlers = new Promise<{ pages: Pages; collaboration: Collaboration }>(
    (open) => (this.#open = open),
  );
  readonly #unanswered = new Set<ServerResponse>();

  readonly #addressOf: (request: IncomingMessage) => string;

  private constructor(private readonly settings: Settings) {
    this.#addressOf = addressFinder(settings.trustedProxies);
    this.#server.on("request", (request, response) => this.#answer(request, response));
    this.#server.on("checkContinue", (request, response) => this.#answer(request, response));
    this.#server.on("upgrade", (request, stream, head) => this.#upgrade(request, stream, head));
  }

  static async listen(settings: Settings): Promise<Gateway> {
    const gateway = new Gateway(settings);
    await once(gateway.#server.listen(settings.port, settings.host), "listening").catch((error) => {
      throw listenFailure(error, settings);
    });
    return gateway;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  get origin(): string {
    const host = this.settings.host.replace(/^(0\.0\.0\.0|::)$/, "localhost");
    return `http://${host.includes(":") ? `[${host}]` : host}:${this.port}`;
  }

  open(pages: Pages, collaboration: Collaboration): void {
    this.#open({ pages, collaboration });
  }

  /** Takes no more connections, and gives the requests that are under way a moment to finish. */
  async close(): Promise<void> {
    this.#server.close();
    const signal = AbortSignal.timeout(GRACE_MS);
    await Promise.allSettled([...this.#unanswered].map((response) => once(response, "close", { signal })));
    this.#server.closeAllConnections();
  }

  abandon(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { headers, method = "GET", url = "" } = request;
    const client = (headers[CLIENT_HEADER] = this.#addressOf(request));
    setSecurityHeaders(request, response, this.settings);
    logWhenAnswered(request, response, client);
    const refusal =
      refuseForeign(headers, method !== "GET" && method !== "HEAD", this.settings) ??
      refuseUnroutable(method, url) ??
      refuseOversize(Number(headers["content-length"]), headers["content-type"]);
    if (refusal) {
      response
        .writeHead(refusal.status, { "Content-Type": PROBLEM_TYPE })
        .end(JSON.stringify(problemOf(refusal)));
      return;
    }
    // On this machine, compressing the editor's code takes longer than sending it.
    if (this.settings.local) delete headers["accept-encoding"];
    if (headers.expect) response.writeContinue();
    this.#unanswered.add(response);
    response.once("close", () => this.#unanswered.delete(response));
    try {
      if (await servePackageFile(request, response)) return;
      await (await this.#handlers).pages.handle(request, response);
    } catch (error) {
      logFault("A request failed", error);
      response.destroy();
    }
  }

  async #upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on("error", () => stream.destroy());
    const foreign = refuseForeign(request.headers, true, this.settings);
    if (foreign) return refuseSocket(stream, foreign);
    const { pages, collaboration } = await this.#handlers;
    if (request.url?.split("?")[0] === COLLABORATION_PATH) collaboration.accept(request, stream, head);
    else if (!pages.upgrade(request, stream, head)) {
      refuseSocket(stream, new Refusal(404, "not-found", `The only socket is at ${COLLABORATION_PATH}.`));
    }
  }
}

function refuseSocket(stream: Duplex, refusal: Refusal): void {
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    "Connection: close",
    `Content-Type: ${PROBLEM_TYPE}`,
  ];
  stream.end(`${head.join("\r\n")}\r\n\r\n${JSON.stringify(problemOf(refusal))}`, () => stream.destroy());
}
