/** Adds and removes the lines of a body, in the layout that the body has. */
import type { Block, Origin } from "../block";
import { INDENT } from "../print/layout";
import { type Declaration, type Member, sectionsOf, type Span } from "../syntax/tree";
import { directiveAround, type Editor, sourceOf } from "./editor";

export const lineStart = (text: string, at: number) => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);
export const startsLine = (text: string, at: number) => text.slice(lineStart(text, at), at).trim() === "";
export const indentAt = (text: string, at: number) => /^[ \t]*/.exec(text.slice(lineStart(text, at), at))![0];

export function spaceBefore(text: string, at: number): number {
  while (text[at - 1] === " " || text[at - 1] === "\t") at--;
  return at;
}

export function spaceAfter(text: string, at: number): number {
  while (text[at] === " " || text[at] === "\t") at++;
  return at;
}

/** Where the next line starts, if nothing but space follows `at` on its own. */
function nextLine(text: string, at: number): number | undefined {
  const end = spaceAfter(text, at);
  const lineEnd = /^(?:\r?\n|$)/.exec(text.slice(end, end + 2));
  return lineEnd ? end + lineEnd[0].length : undefined;
}

/** The node, or the directive that holds it and nothing else. */
export function outerSpan(block: Block, node: Span): Span {
  const directive = directiveAround(block, node);
  const held = directive && block.text.slice(directive.start + "/*@".length, directive.end - "*/".length);
  return directive && held!.trim() === sourceOf(block, node) ? directive : node;
}

/** The node with the comments that belong to it: those on the lines right above it, and those after it on its line. */
export function withComments(block: Block, node: Span): Span {
  const { text } = block;
  const comments = block.syntax.comments.filter(({ kind }) => kind === "line" || kind === "block");
  let { start, end } = outerSpan(block, node);
  for (const comment of comments) if (comment.start === spaceAfter(text, end)) end = comment.end;
  for (const comment of comments.toReversed())
    if (
      comment.end <= start &&
      /^[ \t\r]*\n?[ \t]*$/.test(text.slice(comment.end, start)) &&
      startsLine(text, comment.start)
    )
      start = comment.start;
  return { start, end: text[end - 1] === "\r" ? end - 1 : end };
}

export function removeLine(editor: Editor, block: Block, node: Span): void {
  const { text } = block;
  const { start, end } = withComments(block, node);
  const next = nextLine(text, end);
  const offset = editor.revision.startOf(block);
  const isFirst = startsLine(editor.revision.files.get(block.file)!.text, offset + start);
  if (isFirst && next !== undefined)
    editor.replace(block, { start: lineStart(text, start), end: next }, "", true);
  else if (isFirst) editor.replace(block, { start, end: spaceAfter(text, end) }, "");
  else editor.replace(block, { start: spaceBefore(text, start), end }, "");
}

/** One level of indentation, as the file has it. */
export function indentUnit({ revision }: Editor, file: string): string {
  return revision.memo(
    `indent ${file}`,
    () => /\{[ \t\r]*\n([ \t]+)\S/.exec(revision.files.get(file)!.text)?.[1] ?? INDENT,
  );
}

export function memberIndent(editor: Editor, { block, node }: Origin<Declaration>): string {
  const starts = node.members.map((member) => outerSpan(block, member).start);
  const first = starts.find((start) => startsLine(block.text, start));
  return first === undefined
    ? indentAt(block.text, node.start) + indentUnit(editor, block.file)
    : indentAt(block.text, first);
}

/** Gives a body that is written on one line a line for each brace, so that it can take more. */
function openUp(editor: Editor, parent: Origin<Declaration>, added: string, atStart: boolean): void {
  const { block, node } = parent;
  const { text } = block;
  const [outer, indent] = [indentAt(text, node.start), memberIndent(editor, parent)];
  const [first, last] = [node.members[0], node.members.at(-1)];
  const close = node.body ? node.body.end - 1 : withComments(block, last!).end;
  const opening = atStart && first ? `\n${added}${indent}` : `\n${indent}`;
  if (first) {
    const { start } = outerSpan(block, first);
    const open = node.body ? spaceBefore(text, start) : spaceBefore(text, text.lastIndexOf(":", start));
    if (startsLine(text, start)) editor.insert(block, lineStart(text, start), atStart ? added : "");
    else editor.replace(block, { start: open, end: start }, node.body ? opening : ` {${opening}`);
  }
  const closing = atStart && first ? "" : added;
  if (node.body && startsLine(text, close)) editor.insert(block, lineStart(text, close), closing);
  else
    editor.replace(
      block,
      { start: spaceBefore(text, close), end: close },
      `\n${closing}${outer}${node.body ? "" : "}"}`,
    );
}

export interface Placement {
  readonly before?: Member;
  /** Without either, the lines go last. */
  readonly after?: Member;
  /** A blank line sets them off from what is above. */
  readonly apart?: boolean;
}

/** A line's own line breaks are left alone, since they may be inside a string. */
export function insertLines(
  editor: Editor,
  parent: Origin<Declaration>,
  lines: readonly string[],
  { before, after, apart }: Placement = {},
): void {
  if (lines.length === 0) return;
  const { block, node } = parent;
  const indent = memberIndent(editor, parent);
  const added =
    (apart && node.members.length > 0 ? "\n" : "") + lines.map((line) => `${indent}${line}\n`).join("");
  const anchor = before ?? after;
  const span = anchor && withComments(block, directiveWithin(parent, anchor) ?? anchor);
  const next = span && nextLine(block.text, span.end);
  const at =
    span && startsLine(block.text, span.start)
      ? before
        ? lineStart(block.text, span.start)
        : next
      : undefined;
  if (at !== undefined && node.body) editor.insert(block, at, added);
  else openUp(editor, parent, added, before !== undefined && before === node.members[0]);
}

/** A new line never goes inside a directive that its body is outside of. */
function directiveWithin({ block, node }: Origin<Declaration>, member: Member): Span | undefined {
  return node.hidden ? undefined : directiveAround(block, member);
}

/** Adds to the last section that has this heading, or else as a new one. */
export function addToSection(
  editor: Editor,
  parent: Origin<Declaration>,
  heading: string,
  lines: readonly string[],
  placement?: Placement,
): void {
  if (lines.length === 0) return;
  const { block, node } = parent;
  const section = sectionsOf(node, heading.toLowerCase()).findLast(({ hidden }) => hidden === node.hidden);
  if (section) return insertLines(editor, { block, node: section }, lines);
  insertLines(editor, parent, sectionLines(editor, block.file, heading, lines), placement);
}

export function sectionLines(
  editor: Editor,
  file: string,
  heading: string,
  lines: readonly string[],
): string[] {
  return lines.length > 0
    ? [`${heading} {`, ...lines.map((line) => indentUnit(editor, file) + line), "}"]
    : [];
}
