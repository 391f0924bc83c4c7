import { fingerprintOf } from "@/lib/project/pins";
import { canEdit } from "@/lib/project/protocol";
import type { Thread } from "@/lib/project/threads";
import { isEditable } from "../state";
import type { Workspace } from "../workspace";
import type { Follower } from "./follower";
import type { ThreadsApi } from "./threads-api";

const TURN_MS = 2000;

/**
 * Tells the server of anchors that have moved, for those who open the project later. Every page sees the same moves,
 * so editors' pages take turns, and the first one's news leaves the others nothing to say.
 */
export class Repairs {
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly workspace: Workspace,
    private readonly follower: Follower,
    private readonly api: ThreadsApi,
    private readonly stored: () => readonly Thread[],
  ) {}

  schedule(): void {
    if (this.timer || !isEditable(this.workspace.state)) return;
    const { awareness } = this.workspace;
    const ahead = [...awareness.getStates()].filter(
      ([client, { role }]) => client < awareness.clientID && role && canEdit(role),
    );
    this.timer = setTimeout(() => void this.send(), (ahead.length + 0.25) * TURN_MS);
  }

  private async send() {
    const moved = this.stored().flatMap(({ id, pins }) => {
      const anchor = this.follower.anchorOf(id);
      return anchor && fingerprintOf(anchor.pins) !== fingerprintOf(pins) ? { id, ...anchor } : [];
    });
    const { state } = this.workspace;
    // Marks in text that the server lacks mean nothing to anyone else. A reconnection leads here again.
    const isConnected = !state.isBehind && (state.saveState === "saved" || state.saveState === "saving");
    // What is not stored now is still known here, and goes with the next change.
    if (moved.length > 0 && isConnected && isEditable(state)) await this.api.repair(moved).catch(() => {});
    this.timer = undefined;
  }
}
