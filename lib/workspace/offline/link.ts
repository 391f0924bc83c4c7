import type { AccessReply } from "@/lib/project/access-reply";
import type { ProjectSummary } from "@/lib/project/api-types";
import type { ServerMessage } from "@/lib/project/protocol";
import { ApiError } from "../request";
import type { Exclusion } from "../state";
import { askAccess } from "./access";
import { GUEST, holderOf } from "./database";
import { Line, type Ending, type LineParts } from "./line";

const FIRST_RETRY_MS = 300;
const LONGEST_RETRY_MS = 3000;
/** Time for the cookie of a sign-up in another tab to arrive, after the guest's session has ended. */
const SECOND_LOOK_MS = 750;

/** `unavailable`: the server answers, and its database does not. */
type LinkState = "connecting" | "up" | "down" | "unavailable" | "too-large" | Exclusion;

export const isExclusion = (state: LinkState): state is Exclusion =>
  state === "removed" || state === "signed-out" || state === "other-account";

interface LinkEvents {
  /** The document has all that the server has. */
  synced(line: Line): void;
  /** It is also known who is connected, and so the line may be sent on. */
  up(line: Line, project: ProjectSummary, holder: string): void;
  told(message: ServerMessage): void;
  changed(): void;
}

/** Keeps a line open for one person, and knows why when there is none. */
export class Link {
  private phase: LinkState = "connecting";
  private current?: Line;
  private timer?: ReturnType<typeof setTimeout>;
  /** Since it was last up. */
  private failures = { all: 0, silences: 0, denials: 0 };
  private readonly listening = new AbortController();

  constructor(
    private readonly parts: LineParts,
    private holder: string,
    private readonly events: LinkEvents,
  ) {
    const { signal } = this.listening;
    addEventListener("online", () => this.retryNow(), { signal });
    addEventListener("focus", () => this.retryIfExcluded(), { signal });
    // A server on this machine is still there, and the next try finds it.
    addEventListener("offline", () => this.current && this.end("closed"), { signal });
    this.dial();
  }

  get state(): LinkState {
    const isWaiting = this.phase === "up" || this.phase === "connecting";
    return isWaiting && this.current?.isQuiet ? "down" : this.phase;
  }

  /** The line, while it may be sent on. */
  get line(): Line | undefined {
    return this.phase === "up" ? this.current : undefined;
  }

  /** The person may have signed in, or have been let in again. */
  retryIfExcluded(): void {
    if (isExclusion(this.phase) && !this.current) this.dial();
  }

  close(): void {
    this.listening.abort();
    this.hangUp();
  }

  private retryNow() {
    const isAlive = this.current?.isAdmitted && !this.current.isQuiet;
    if (isAlive || this.phase === "too-large") return;
    if (this.phase === "up") this.phase = "down";
    this.dial();
  }

  private hangUp() {
    clearTimeout(this.timer);
    this.current?.close();
    this.current = undefined;
  }

  private dial() {
    this.hangUp();
    let access: Promise<AccessReply>;
    const line = new Line(
      this.parts,
      {
        admitted: () => void (access = askAccess(this.parts.projectId)).catch(() => undefined),
        synced: () => {
          this.events.synced(line);
          void this.judge(line, access, true);
        },
        told: (message) => {
          this.events.told(message);
          if (message.type !== "access-changed") return;
          if (message.role) this.retry("connecting", 0);
          else this.denied(line);
        },
        changed: () => this.events.changed(),
        ended: (ending) => (ending === "denied" ? this.denied(line) : this.end(ending)),
      },
      this.failures.silences,
    );
    this.current = line;
  }

  private denied(line: Line) {
    const phase = this.phase === "up" ? "connecting" : this.phase;
    if (this.failures.denials++ === 0) return this.retry(phase, SECOND_LOOK_MS);
    line.close();
    void this.judge(line, askAccess(this.parts.projectId), false);
  }

  /** The cookie is the browser's and not the tab's, so each new socket may be someone else's. */
  private async judge(line: Line, access: Promise<AccessReply>, isAdmitted: boolean) {
    const reply = await access.catch((error: Error) => error);
    if (line !== this.current) return;
    if (reply instanceof Error) {
      const isDatabaseDown = reply instanceof ApiError && reply.problem.code === "database-unavailable";
      return this.end(isDatabaseDown ? "unavailable" : "closed");
    }
    const { person, project } = reply;
    if (!person) return this.halt("signed-out");
    if (this.holder !== GUEST && this.holder !== person.id) return this.halt("other-account");
    if (!project) return this.halt("removed");
    if (!isAdmitted) return this.end("closed");
    this.holder = holderOf(person);
    this.failures = { all: 0, silences: 0, denials: 0 };
    this.phase = "up";
    this.events.up(line, project, this.holder);
  }

  private end(ending: Exclude<Ending, "denied">) {
    // To try again would be to upload it all again, and to be refused again.
    if (ending === "too-large") return this.halt(ending);
    if (ending === "silent" && this.current?.isAdmitted) this.failures.silences++;
    const longest = Math.min(FIRST_RETRY_MS * 2 ** this.failures.all++, LONGEST_RETRY_MS);
    const phase = isExclusion(this.phase) ? this.phase : ending === "unavailable" ? ending : "down";
    // By chance, so that a restarted server does not get everyone at once.
    this.retry(phase, longest * (0.5 + Math.random() / 2));
  }

  private retry(phase: LinkState, delay: number) {
    this.hangUp();
    this.timer = setTimeout(() => this.dial(), delay);
    this.phase = phase;
    this.events.changed();
  }

  private halt(phase: LinkState) {
    this.hangUp();
    this.phase = phase;
    this.events.changed();
  }
}
