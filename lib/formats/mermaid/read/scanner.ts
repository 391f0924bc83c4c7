import type { Place } from "@/lib/schema/diagnostics";
import type { SourceText } from "@/lib/structured/source-text";
import type { DiagramText } from "../diagrams";

const SPACE = /[^\S\n]*/y;

/** A position in one diagram. Patterns are sticky, and space within the line is skipped before each. */
export class Scanner {
  at = 0;

  constructor(
    private readonly source: SourceText,
    private readonly diagram: DiagramText,
  ) {}

  get isDone(): boolean {
    this.#skipSpace();
    return this.at >= this.diagram.body.length;
  }

  get place(): Place {
    this.#skipSpace();
    return this.source.placeAt(this.diagram.offset + this.at);
  }

  peek(pattern: RegExp): RegExpExecArray | undefined {
    this.#skipSpace();
    pattern.lastIndex = this.at;
    return pattern.exec(this.diagram.body) ?? undefined;
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    const found = this.peek(pattern);
    this.at += found?.[0].length ?? 0;
    return found;
  }

  #skipSpace(): void {
    SPACE.lastIndex = this.at;
    if (SPACE.test(this.diagram.body)) this.at = SPACE.lastIndex;
  }
}

export const excerpt = (text: string) => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
