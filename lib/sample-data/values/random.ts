export function mix(a: number, b: number): number {
  let hash = Math.imul(a ^ (a >>> 16), 0x21f0aaad) + Math.imul(b + 1, 0x9e3779b9);
  hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
  return hash ^ (hash >>> 15);
}

export function hashOf(seed: number, text: string): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** It restarts at no cost, so each cell has a stream of its own, and a row can be made without those before it. */
export class Random {
  #stream = 0;
  #position = 0;
  #count = 0;

  start(stream: number, position: number): this {
    this.#stream = stream;
    this.#position = mix(position, stream);
    this.#count = 0;
    return this;
  }

  /** From 0 up to 1. */
  next(): number {
    return (mix(mix(this.#stream, this.#count++), this.#position) >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)]!;
  }

  characters(alphabet: string, length: number): string {
    let text = "";
    for (let at = 0; at < length; at++) text += this.pick(alphabet);
    return text;
  }
}
