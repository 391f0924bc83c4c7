import type { Block } from "./block";
import type { Change, DbmlFile } from "./file";
import { interpret } from "./interpret/interpret";

function titleOf(block: Block): string | undefined {
  const [first] = block.syntax.declarations;
  return first?.name && `${first.type} ${first.name.parts.map((part) => part.text).join(".")}`;
}

/** Remembers, for each block that is being edited, the version of it that the diagram falls back on. */
export class LastGood {
  private readonly fallbacks = new WeakMap<Block, Block>();
  private clashes: ReadonlySet<Block> = new Set();

  /** Hands each replaced block's last good version to the block that took its place. */
  follow(file: DbmlFile, { removed, added, start, end, shift }: Change): void {
    if (removed.length === 0) return;
    const heirs = new Set(added);
    const byTitle = new Map(added.map((block) => [titleOf(block), block]));
    const inherit = (old: Block, heir: Block | undefined) => {
      const version = this.goodVersion(old);
      if (!version || !heir || !heirs.delete(heir)) return false;
      this.fallbacks.set(heir, version);
      this.fallbacks.delete(version);
      return true;
    };
    for (const old of removed.filter(
      (block) => !(titleOf(block) && inherit(block, byTitle.get(titleOf(block)))),
    )) {
      // Without a name to go by, the heir is wherever an untouched end of the declaration now stands.
      const first = old.start + (old.syntax.declarations[0]?.start ?? old.text.search(/\S/));
      const last = old.start + old.text.trimEnd().length - 1;
      if (last >= end && inherit(old, file.blockAt(last + shift))) continue;
      if (first < start) inherit(old, file.blockAt(first));
    }
  }

  /** The block to draw for `block`. */
  shown(block: Block): Block {
    const { broken, drafts } = interpret(block);
    const fallback = broken || this.clashes.has(block) ? this.fallbacks.get(block) : undefined;
    if (!fallback) return block;
    // A version that was broken too is no better, unless nothing at all can be made of this one.
    return interpret(fallback).broken && drafts.length > 0 ? block : fallback;
  }

  /** Notes the blocks whose name another has too. Returns whether one of them was just renamed to it. */
  noteClashes(clashes: ReadonlySet<Block>): boolean {
    const wasRenamed = (block: Block) =>
      this.fallbacks.has(block) && titleOf(this.fallbacks.get(block)!) !== titleOf(block);
    this.clashes = new Set([...clashes].filter(wasRenamed));
    return this.clashes.size > 0;
  }

  /** Forgets the last good version of a block that is good itself. */
  settle(block: Block): void {
    if (!interpret(block).broken && !this.clashes.has(block)) this.fallbacks.delete(block);
  }

  private goodVersion(block: Block): Block | undefined {
    const version = this.shown(block);
    return interpret(version).drafts.length > 0 ? version : undefined;
  }
}
