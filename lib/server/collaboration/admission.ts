import type { Extension, onAuthenticatePayload } from "@hocuspocus/server";
import type { WebSocket } from "ws";
import { canEdit, type Role } from "@/lib/project/protocol";
import { authorize } from "../access";
import type { Auth } from "../auth";
import { logProblem } from "../log";
import { isRefusal } from "../refusal";
import type { Projects } from "../store/projects";
import { dismiss, type SocketContext, tell } from "./sockets";

interface Seat {
  readonly projectId: string;
  readonly cookie: string | undefined;
  /** The role with which it was let in. */
  readonly role: Promise<Role | null>;
}

/** Hocuspocus sends `reason` to the client, and logs only an error that has a message. */
const denial = () => Object.assign(new Error(), { reason: "permission-denied" });

/** Lets each socket into one project, in one role, and closes it when that role changes. */
export class Admission implements Extension {
  readonly #seats = new Map<WebSocket, Seat>();

  constructor(
    private readonly auth: Auth,
    private readonly projects: Projects,
  ) {}

  isSeated(socket: WebSocket): boolean {
    return this.#seats.has(socket);
  }

  async onAuthenticate({ context, documentName, requestHeaders, connectionConfig }: onAuthenticatePayload) {
    const { socket }: SocketContext = context;
    if (this.#seats.has(socket) || socket.readyState !== socket.OPEN) {
      dismiss(socket, "bad-message");
      throw denial();
    }
    // The seat is taken before the answer is known, so that a revocation in between finds it.
    const { cookie } = requestHeaders;
    const seat = { projectId: documentName, cookie, role: this.#roleOf(cookie, documentName) };
    this.#seats.set(socket, seat);
    socket.once("close", () => this.#seats.delete(socket));
    const role = await seat.role.catch((error) => this.#cannotTell(socket, error));
    if (!role) {
      // After Hocuspocus has sent the denial.
      setImmediate(() => dismiss(socket, "access-changed"));
      throw denial();
    }
    connectionConfig.readOnly = !canEdit(role);
  }

  /** Hocuspocus drops a silent client from the document, but keeps its socket. */
  async onDisconnect({ context }: { context: SocketContext }): Promise<void> {
    dismiss(context.socket, "try-again");
  }

  async review(projectId: string): Promise<void> {
    const seats = [...this.#seats].filter(([, seat]) => seat.projectId === projectId);
    await Promise.all(
      seats.map(async ([socket, seat]) => {
        try {
          const [before, now] = await Promise.all([seat.role, this.#roleOf(seat.cookie, projectId)]);
          if (before === now) return;
          tell(socket, projectId, { type: "access-changed", role: now });
          dismiss(socket, "access-changed");
        } catch (error) {
          this.#cannotTell(socket, error);
        }
      }),
    );
  }

  async #roleOf(cookie: string | undefined, projectId: string): Promise<Role | null> {
    const session = await this.auth.findSession(cookie);
    try {
      return (await authorize(this.projects, session?.userId, projectId, "read")).role;
    } catch (error) {
      if (isRefusal(error)) return null;
      throw error;
    }
  }

  /** With the database down, the client is told to try again, and not that it has lost access. */
  #cannotTell(socket: WebSocket, error: unknown): void {
    logProblem("Cannot check a socket's access", error);
    dismiss(socket, "try-again");
  }
}
