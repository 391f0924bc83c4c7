interface Entry<Value> {
  readonly value: Promise<Value>;
  bytes: number;
}

/** Every entry counts for this much more, so that many small ones are bounded too. */
const OVERHEAD_BYTES = 4096;

/** Makes a value once for all who ask meanwhile, and keeps the most recently used ones. It keeps no failure. */
export class BoundedCache<Value> {
  /** The least recently used comes first. */
  readonly #entries = new Map<string, Entry<Value>>();

  constructor(
    private readonly mostBytes: number,
    private readonly bytesOf: (value: Value) => number,
  ) {}

  obtain(key: string, make: () => Promise<Value>): Promise<Value> {
    const entry = this.#entries.get(key) ?? this.#start(key, make);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value;
  }

  #start(key: string, make: () => Promise<Value>): Entry<Value> {
    const entry = { value: make(), bytes: 0 };
    entry.value.then(
      (value) => {
        entry.bytes = this.bytesOf(value) + OVERHEAD_BYTES;
        if (entry.bytes > this.mostBytes) this.#entries.delete(key);
        else this.#trim();
      },
      () => this.#entries.delete(key),
    );
    return entry;
  }

  /** A value that is still being made has no size, and stays. */
  #trim(): void {
    let excess = [...this.#entries.values()].reduce((sum, { bytes }) => sum + bytes, -this.mostBytes);
    for (const [key, { bytes }] of this.#entries) {
      if (excess <= 0) return;
      if (bytes > 0) this.#entries.delete(key);
      excess -= bytes;
    }
  }
}
