import type { Extension, onAuthenticatePayload } from "@hocuspocus/server";
import type { WebSocket } from "ws";
import type { Person } from "@/lib/project/people";
import { canEdit, type Role } from "@/lib/project/protocol";
import { authorize, nextExpiry } from "../access";
import type { Auth, Credentials } from "../auth";
import { logProblem } from "../log";
import { isRefusal } from "../refusal";
import type { Projects } from "../store/projects";
import { dismiss, type SocketContext, tell } from "./sockets";

export interface Standing {
  readonly person: Person;
  readonly role: Role;
  /** When a link by which the person is here expires. */
  readonly expiry?: Date;
}

interface Seat {
  readonly projectId: string;
  readonly credentials: Credentials;
  /** How it was let in. */
  readonly admitted: Promise<Standing | null>;
  /** What the last look found, and when. */
  latest?: Standing & { readonly checkedAt: number };
  expiryTimer?: NodeJS.Timeout;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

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

  standingOf(socket: WebSocket): Standing | undefined {
    return this.#seats.get(socket)?.latest;
  }

  async onAuthenticate({
    context,
    documentName,
    requestHeaders,
    token,
    connectionConfig,
  }: onAuthenticatePayload) {
    const { socket }: SocketContext = context;
    if (this.#seats.has(socket) || socket.readyState !== socket.OPEN) {
      dismiss(socket, "bad-message");
      throw denial();
    }
    // The seat is taken before the answer is known, so that a revocation in between finds it.
    const credentials = { cookie: requestHeaders.cookie, token: token || undefined };
    const seat: Seat = {
      projectId: documentName,
      credentials,
      admitted: this.#standing(credentials, documentName),
    };
    this.#seats.set(socket, seat);
    socket.once("close", () => {
      this.#seats.delete(socket);
      clearTimeout(seat.expiryTimer);
    });
    const standing = await seat.admitted.catch((error) => this.#cannotTell(socket, error));
    if (!standing) {
      // After Hocuspocus has sent the denial.
      setImmediate(() => dismiss(socket, "access-changed"));
      throw denial();
    }
    this.#note(socket, seat, standing);
    connectionConfig.readOnly = !canEdit(standing.role);
    return { userId: standing.person.id } satisfies Partial<SocketContext>;
  }

  /** Hocuspocus drops a silent client from the document, but keeps its socket. */
  async onDisconnect({ context }: { context: SocketContext }): Promise<void> {
    dismiss(context.socket, "try-again");
  }

  /** Looks again at the sockets of a project, of a person, or of all. One that cannot be checked is closed. */
  async review({ projectId, userId }: { projectId?: string; userId?: string }): Promise<void> {
    const seats = [...this.#seats].filter(
      ([, seat]) =>
        (!projectId || seat.projectId === projectId) &&
        (!userId || !seat.latest || seat.latest.person.id === userId),
    );
    await Promise.all(seats.map(([socket, seat]) => this.#checkOrClose(socket, seat)));
  }

  /**
   * For changes that no instance was told of, such as a session that has run out. It takes one socket at a time,
   * and closes none for a database that is down: their edits are safer here than in the page alone.
   */
  async reviewOlderThan(milliseconds: number): Promise<void> {
    for (const [socket, seat] of this.#seats) {
      if (seat.latest && Date.now() - seat.latest.checkedAt >= milliseconds) await this.#check(socket, seat);
    }
  }

  #checkOrClose(socket: WebSocket, seat: Seat): Promise<void> {
    return this.#check(socket, seat).catch((error) => this.#cannotTell(socket, error));
  }

  async #check(socket: WebSocket, seat: Seat): Promise<void> {
    const [before, now] = await Promise.all([
      seat.admitted,
      this.#standing(seat.credentials, seat.projectId),
    ]);
    if (now && now.role === before?.role) return this.#note(socket, seat, now);
    tell(socket, seat.projectId, { type: "access-changed", role: now?.role ?? null });
    dismiss(socket, "access-changed");
  }

  #note(socket: WebSocket, seat: Seat, standing: Standing): void {
    seat.latest = { ...standing, checkedAt: Date.now() };
    clearTimeout(seat.expiryTimer);
    if (!standing.expiry || !this.#seats.has(socket)) return;
    const delay = Math.min(+standing.expiry - Date.now() + 1, LONGEST_TIMER_MS);
    seat.expiryTimer = setTimeout(() => this.#checkOrClose(socket, seat), delay);
  }

  async #standing(credentials: Credentials, projectId: string): Promise<Standing | null> {
    try {
      const session = await this.auth.findSession(credentials);
      const access = await authorize(this.projects, session?.userId, projectId, "read");
      return { person: session!.person, role: access.role, expiry: nextExpiry(access) };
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
