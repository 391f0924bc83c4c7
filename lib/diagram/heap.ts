/** A priority queue that gives the lowest priority first. */
export class Heap<T> {
  readonly #items: T[] = [];
  readonly #priorities: number[] = [];

  get size(): number {
    return this.#items.length;
  }

  push(item: T, priority: number): void {
    let index = this.#items.length;
    for (
      let parent = (index - 1) >> 1;
      index > 0 && this.#priorities[parent]! > priority;
      parent = (index - 1) >> 1
    ) {
      this.#put(index, this.#items[parent]!, this.#priorities[parent]!);
      index = parent;
    }
    this.#put(index, item, priority);
  }

  /** The heap must not be empty. */
  pop(): T {
    const priorities = this.#priorities;
    const first = this.#items[0]!;
    const last = this.#items.pop()!;
    const priority = priorities.pop()!;
    if (priorities.length === 0) return first;
    let index = 0;
    for (let child = 1; child < priorities.length; child = 2 * index + 1) {
      if (child + 1 < priorities.length && priorities[child + 1]! < priorities[child]!) child++;
      if (priorities[child]! >= priority) break;
      this.#put(index, this.#items[child]!, priorities[child]!);
      index = child;
    }
    this.#put(index, last, priority);
    return first;
  }

  #put(index: number, item: T, priority: number): void {
    this.#items[index] = item;
    this.#priorities[index] = priority;
  }
}
