const PATIENCE_MS = 3000;

/** Runs work on storage in order, and tells whether storage works: it may be blocked, be full, or hang. */
export class Turns {
  areWorking = true;
  private last: Promise<unknown> = Promise.resolve();

  /** `onChange` is called after each turn, and during one that hangs. */
  constructor(private readonly onChange: () => void) {}

  /** Resolves to nothing if the work fails. */
  take<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    const turn = this.last.then(async () => {
      const timer = setTimeout(() => this.note(false), PATIENCE_MS);
      try {
        const result = await work();
        this.note(true);
        return result;
      } catch {
        this.note(false);
        return undefined;
      } finally {
        clearTimeout(timer);
      }
    });
    this.last = turn;
    return turn;
  }

  private note(areWorking: boolean) {
    this.areWorking = areWorking;
    this.onChange();
  }
}
