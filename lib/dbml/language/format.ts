/** The formatter. It changes only the space between tokens, so every word and comment stays as it was written. */
import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { INDENT } from "../print/layout";
import { Lexer, type TokenKind } from "../syntax/lexer";
import { membersOf, type Span } from "../syntax/tree";
import type { TextEdit } from "../text-edit";

interface Item extends Span {
  /** A block that does not parse is one `broken` item, since its tokens may not mean what they seem to. */
  readonly kind: TokenKind | "comment" | "broken";
  readonly text: string;
  /** It starts a block: how many lines that has. */
  readonly blockLines?: number;
  /** It stands in a column that someone has lined up. */
  readonly aligned?: boolean;
  /** It is a brace of a body of several lines. */
  readonly tall?: boolean;
}

const OPENERS = new Set<Item["kind"]>(["{", "[", "("]);
const CLOSERS = new Set<Item["kind"]>(["}", "]", ")"]);
const NONE_BEFORE = new Set<Item["kind"]>([",", "]", ")", ":", "."]);
const NONE_AFTER = new Set<Item["kind"]>(["[", "(", ".", "~"]);

/** The starts of a table's types and settings, if its types all start in the same column. */
function alignedStarts({ text, syntax }: Block): Set<number> {
  const columns = syntax.declarations.flatMap((declaration) => membersOf(declaration, "column"));
  const indents = new Set(
    columns.map(({ type, start }) => type && type.start - text.lastIndexOf("\n", start)),
  );
  const starts = columns.flatMap(({ type, settings }) => [type?.start ?? -1, settings?.start ?? -1]);
  const isPadded = columns.some(({ name, type }) => type && type.start > name.end + 1);
  return new Set(columns.length > 1 && indents.size === 1 && isPadded ? starts : []);
}

function itemsOf(block: Block): Item[] {
  const { text } = block;
  const content = { start: text.length - text.trimStart().length, end: text.trimEnd().length };
  let spans: (Span & Pick<Item, "kind">)[] = [];
  if (block.syntax.problems.some(({ severity }) => severity === "error"))
    spans = [{ ...content, kind: "broken" }];
  else {
    const lexer = new Lexer(text);
    for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) spans.push(token);
    for (const { kind, start, end } of lexer.comments) {
      if (kind !== "directive")
        spans.push({ kind: "comment", start, end: start + text.slice(start, end).trimEnd().length });
    }
    spans.sort((a, b) => a.start - b.start);
  }
  const aligned = alignedStarts(block);
  const tall = new Set<Span>();
  const open: Span[] = [];
  for (const span of spans) {
    if (span.kind === "{") open.push(span);
    const opener = span.kind === "}" ? open.pop() : undefined;
    if (opener && text.slice(opener.end, span.start).includes("\n")) tall.add(opener).add(span);
  }
  const declaration = block.syntax.declarations[0] ?? content;
  return spans.map((span, at) => ({
    kind: span.kind,
    start: block.start + span.start,
    end: block.start + span.end,
    text: text.slice(span.start, span.end),
    blockLines: at ? undefined : text.slice(declaration.start, declaration.end).split("\n").length,
    aligned: aligned.has(span.start),
    tall: tall.has(span),
  }));
}

function spaceWithinLine(gap: string, before: Item, item: Item, next?: Item): string {
  if (item.aligned && gap) return gap;
  if (before.kind === "comment" || item.kind === "comment") return " ";
  if (NONE_BEFORE.has(item.kind) || NONE_AFTER.has(before.kind) || (before.kind === "{" && item.kind === "}"))
    return "";
  const touchesByMeaning =
    (item.kind === "(" && (before.kind === "word" || before.kind === "quoted")) ||
    (item.kind === "[" &&
      (next?.kind === "]" || next?.kind === "number" || /^(asc|desc)$/i.test(next?.text ?? ""))) ||
    (before.kind === "operator" && item.kind === "number");
  return touchesByMeaning && !gap ? "" : " ";
}

function lineBreaks(gap: string, before: Item, item: Item, isTallBlockBefore: boolean): number {
  const written = Math.min(2, gap.split("\n").length - 1);
  if (item.blockLines) return isTallBlockBefore || item.blockLines > 1 ? 2 : Math.max(1, written);
  if (before.kind === "{" && before.tall) return item.kind === "comment" && !written ? 0 : 1;
  if (item.kind === "}" && item.tall) return 1;
  return item.kind === "{" && before.kind !== "comment" ? 0 : written;
}

export function formatFile(analyzer: Analyzer, name: string): TextEdit[] {
  const { text = "", blocks = [] } = analyzer.file(name) ?? {};
  const items = blocks.flatMap(itemsOf);
  const edits: TextEdit[] = [];
  const space = (start: number, end: number, wanted: string) => {
    if (text.slice(start, end) !== wanted) edits.push({ file: name, start, end, text: wanted });
  };
  let depth = 0;
  let isTallBlockBefore = false;
  items.forEach((item, at) => {
    const before = items[at - 1];
    if (CLOSERS.has(item.kind)) depth = Math.max(0, depth - 1);
    if (!before) space(0, item.start, "");
    else if (before.kind !== "broken" && item.kind !== "broken") {
      const gap = text.slice(before.end, item.start);
      const breaks = lineBreaks(gap, before, item, isTallBlockBefore);
      space(
        before.end,
        item.start,
        breaks
          ? "\n".repeat(breaks) + INDENT.repeat(depth)
          : spaceWithinLine(gap, before, item, items[at + 1]),
      );
    }
    if (item.blockLines) isTallBlockBefore = item.blockLines > 1;
    if (OPENERS.has(item.kind)) depth++;
  });
  if (items.length) space(items.at(-1)!.end, text.length, "\n");
  return edits;
}
