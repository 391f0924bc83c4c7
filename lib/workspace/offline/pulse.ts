/** Counted in ticks, one a second, and not by the clock: a page that was frozen has heard nothing either. */
const PING_AFTER = 3;
const QUIET_AFTER = 7;
const DEAD_AFTER = 12;
/** A document comes as one message, with no sign of life until its last byte. */
const DOWNLOAD_PATIENCE = 30;
/** Bytes a second: what most connections manage, and what the slowest do. */
const USUAL_RATE = 100_000;
const SLOWEST_RATE = 8000;
const LONGEST_GRACE = 20;
/** A smaller fall in the socket's buffer is only a keystroke passing through. */
const PROGRESS_BYTES = 4096;

export interface Vitals {
  /** Bytes that the browser has yet to hand to the network. */
  readonly buffered: number;
  /** Bytes of updates that the server has yet to acknowledge. */
  readonly unacknowledged: number;
  readonly isDownloading: boolean;
}

/** Tells a connection that has died without a word from one that is only slow. */
export class Pulse {
  private silence = 0;
  private buffered = 0;

  /** Each of the connections before this one that was given up makes it wait twice as long for the document. */
  constructor(private readonly givenUp: number) {}

  heard(): void {
    this.silence = 0;
  }

  /** A quiet connection counts as offline, but is kept in case it speaks. */
  tick({ buffered, unacknowledged, isDownloading }: Vitals): "well" | "ping" | "quiet" | "dead" {
    this.silence = this.buffered - buffered > PROGRESS_BYTES ? 0 : this.silence + 1;
    this.buffered = buffered;
    if (isDownloading) return this.silence > DOWNLOAD_PATIENCE * 2 ** this.givenUp ? "dead" : "well";
    // The system and any proxy take an upload into buffers of their own, where its progress cannot be seen.
    if (this.silence >= DEAD_AFTER + unacknowledged / SLOWEST_RATE) return "dead";
    if (this.silence >= QUIET_AFTER + Math.min(unacknowledged / USUAL_RATE, LONGEST_GRACE)) return "quiet";
    return this.silence === PING_AFTER && unacknowledged === 0 ? "ping" : "well";
  }
}
