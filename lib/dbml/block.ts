import { parseBlock } from "./syntax/parser";
import type { Extent } from "./syntax/split";
import type { BlockSyntax, Span } from "./syntax/tree";
import type { TextRange } from "./text-edit";

/** One top-level declaration, with the comments before it and the rest of its last line. */
export class Block {
  /** An edit has taken it out of its file. It can live on as a last good shape, but its offsets mean nothing. */
  stale = false;
  private parsed?: BlockSyntax;

  constructor(
    readonly file: string,
    /** Moves when the text before it changes. */
    public start: number,
    readonly text: string,
    public extent: Omit<Extent, "end">,
  ) {}

  get end(): number {
    return this.start + this.text.length;
  }

  get syntax(): BlockSyntax {
    return (this.parsed ??= parseBlock(this.text));
  }

  /** Where a node of this block stands in the file. */
  rangeOf({ start, end }: Span): TextRange {
    return { file: this.file, start: this.start + start, end: this.start + end };
  }
}

/** Where something is written. */
export interface Origin<Node> {
  readonly block: Block;
  readonly node: Node;
}
