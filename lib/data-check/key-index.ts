/**
 * The keys of a table, each with a number that says where it was first seen. A `Map` stops at 16 million entries,
 * slows the garbage collector long before, and keeps alive the whole text that each key was cut from.
 */
export class KeyIndex {
  /** Pairs of a hash and its entry's number, which counts from 1. */
  #slots = new Int32Array(64);
  /** Pairs of where an entry's bytes end and its place. The first pair is zeros. */
  #entries = new Float64Array(32);
  #bytes = new Uint8Array(256);
  #count = 0;
  /** Of the key that was last looked for, whose bytes lie after those of the last entry. */
  #hash = 0;
  #end = 0;

  has(key: string): boolean {
    return this.#slots[this.#slotOf(key) + 1] !== 0;
  }

  /** Gives the earlier place of a key that is already there. */
  add(key: string, place: number): number | undefined {
    const slot = this.#slotOf(key);
    const entry = this.#slots[slot + 1]!;
    if (entry !== 0) return this.#entries[2 * entry + 1];
    const count = ++this.#count;
    if (2 * count === this.#entries.length)
      this.#entries = copied(this.#entries, new Float64Array(4 * count));
    this.#entries[2 * count] = this.#end;
    this.#entries[2 * count + 1] = place;
    this.#slots[slot] = this.#hash;
    this.#slots[slot + 1] = count;
    if (4 * count > this.#slots.length) this.#grow();
    return undefined;
  }

  #slotOf(key: string): number {
    const start = this.#entries[2 * this.#count]!;
    this.#write(key, start);
    const slots = this.#slots;
    const mask = slots.length - 2;
    for (let slot = (this.#hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1]!;
      if (entry === 0 || (slots[slot] === this.#hash && this.#isWritten(entry, start))) return slot;
    }
  }

  #write(key: string, start: number): void {
    const needed = start + 3 * key.length;
    if (needed > this.#bytes.length)
      this.#bytes = copied(this.#bytes, new Uint8Array(Math.ceil(1.5 * needed)));
    const bytes = this.#bytes;
    let end = start;
    let hash = 0x811c9dc5 | 0;
    for (let at = 0; at < key.length; at++) {
      const code = key.charCodeAt(at);
      hash = Math.imul(hash ^ code, 0x01000193);
      if (code >= 0xff) {
        bytes[end++] = 0xff;
        bytes[end++] = code >> 8;
      }
      bytes[end++] = code;
    }
    this.#hash = hash ^ (hash >>> 15);
    this.#end = end;
  }

  #isWritten(entry: number, start: number): boolean {
    const from = this.#entries[2 * entry - 2]!;
    const length = this.#end - start;
    if (this.#entries[2 * entry]! - from !== length) return false;
    for (let at = 0; at < length; at++) if (this.#bytes[from + at] !== this.#bytes[start + at]) return false;
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = (old[at]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at]!;
      slots[slot + 1] = old[at + 1]!;
    }
  }
}

function copied<Items extends Uint8Array | Float64Array>(from: Items, to: Items): Items {
  to.set(from);
  return to;
}
