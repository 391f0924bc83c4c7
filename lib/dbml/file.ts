import { Block } from "./block";
import { scanBlock } from "./syntax/split";

/** What an edit did. The text from `start` to `end` of the old file was replaced, and what follows moved by `shift`. */
export interface Change {
  readonly start: number;
  readonly end: number;
  readonly shift: number;
  readonly removed: readonly Block[];
  readonly added: readonly Block[];
}

const CHUNK = 1024;
const XML = /^\s*<(?:\?xml|Database\b)/;

/** A file's text, and the blocks that tile it. */
export class DbmlFile {
  text = "";
  blocks: readonly Block[] = [];
  /** Found only as far as a position was asked for, and kept up to the first change. */
  private readonly lineStarts = [0];

  constructor(readonly name: string) {}

  /** LINQ to SQL's files have the same extension. They get no blocks. */
  get isXml(): boolean {
    return XML.test(this.text.slice(0, 200));
  }

  /** Scans again only around what differs. A block whose text is unchanged stays the same object. */
  update(text: string): Change {
    const old = this.blocks;
    const start = sharedPrefix(this.text, text);
    const end = this.text.length - sharedSuffix(this.text, text, start);
    const shift = text.length - this.text.length;
    this.text = text;
    this.lineStarts.length = this.lineIndex(start) + 1;

    const first = this.isXml
      ? 0
      : Math.max(
          0,
          old.findIndex((block) => block.end + block.extent.lookahead >= start),
        );
    const scanned: Block[] = [];
    const missing = new Set<string>();
    let resume = first;
    let at = this.isXml ? text.length : (old[first]?.start ?? 0);
    while (at < text.length) {
      while (resume < old.length && (old[resume]!.start < end || old[resume]!.start + shift < at)) resume++;
      if (resume < old.length && old[resume]!.start + shift === at) break;
      const extent = scanBlock(text, at, missing);
      const source = text.slice(at, extent.end);
      scanned.push(new Block(this.name, at, old.length > 0 ? detached(source) : source, extent));
      at = extent.end;
    }
    if (at >= text.length) resume = old.length;

    const { blocks, removed, added } = reuseBlocks(old.slice(first, resume), scanned);
    const following = old.slice(resume);
    for (const block of following) block.start += shift;
    for (const block of removed) block.stale = true;
    this.blocks = old.slice(0, first).concat(blocks, following);
    return { start, end, shift, removed, added };
  }

  /** An offset between two blocks belongs to the second. */
  blockAt(offset: number): Block | undefined {
    return this.blocks[lastAtMost(this.blocks.length, (index) => this.blocks[index]!.start, offset)];
  }

  /** Both count from 1. */
  positionAt(offset: number): { line: number; column: number } {
    const starts = this.lineStarts;
    while (starts.at(-1)! < offset) {
      const end = this.text.indexOf("\n", starts.at(-1));
      starts.push(end < 0 ? Infinity : end + 1);
    }
    const index = this.lineIndex(offset);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  }

  private lineIndex(offset: number): number {
    return lastAtMost(this.lineStarts.length, (line) => this.lineStarts[line]!, offset);
  }
}

function reuseBlocks(old: readonly Block[], scanned: readonly Block[]) {
  const unclaimed = new Map<string, Block[]>();
  for (const block of old.toReversed()) {
    if (!unclaimed.has(block.text)) unclaimed.set(block.text, []);
    unclaimed.get(block.text)!.push(block);
  }
  const added: Block[] = [];
  const blocks = scanned.map((block) => {
    const same = old.length > 0 ? unclaimed.get(block.text)?.pop() : undefined;
    if (!same) added.push(block);
    return same ? Object.assign(same, { start: block.start, extent: block.extent }) : block;
  });
  return { blocks, added, removed: [...unclaimed.values()].flat() };
}

/** A slice keeps its whole parent alive, so each edited block would hold a version of the file. */
function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}

function sharedPrefix(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let at = 0;
  while (at + CHUNK <= limit && a.slice(at, at + CHUNK) === b.slice(at, at + CHUNK)) at += CHUNK;
  while (at < limit && a[at] === b[at]) at++;
  return at;
}

function sharedSuffix(a: string, b: string, prefix: number): number {
  const limit = Math.min(a.length, b.length) - prefix;
  const chunk = (text: string, from: number) => text.slice(text.length - from - CHUNK, text.length - from);
  let length = 0;
  while (length + CHUNK <= limit && chunk(a, length) === chunk(b, length)) length += CHUNK;
  while (length < limit && a[a.length - length - 1] === b[b.length - length - 1]) length++;
  return length;
}

function lastAtMost(count: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
