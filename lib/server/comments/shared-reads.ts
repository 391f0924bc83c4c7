/**
 * Every open page asks for the threads at the same moment. Those who ask while a read is under way share the next
 * one, and so nobody gets an answer that is older than their question.
 */
export class SharedReads<Value> {
  readonly #reads = new Map<string, { running: Promise<Value>; next?: Promise<Value> }>();

  constructor(private readonly read: (key: string) => Promise<Value>) {}

  get(key: string): Promise<Value> {
    const reads = this.#reads.get(key);
    if (!reads) return this.#start(key);
    const start = () => this.#start(key);
    return (reads.next ??= reads.running.then(start, start));
  }

  #start(key: string): Promise<Value> {
    const running = this.read(key).finally(() => {
      if (!this.#reads.get(key)?.next) this.#reads.delete(key);
    });
    this.#reads.set(key, { running });
    return running;
  }
}
