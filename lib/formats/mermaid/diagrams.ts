/** Finds the ER diagrams of a file, which is one itself or is a document that holds some. */

export interface DiagramText {
  /** From after the word `erDiagram`. */
  readonly body: string;
  /** Where the body starts in the file. */
  readonly offset: number;
  readonly frontMatter?: string;
  readonly isWholeFile: boolean;
}

/** Markdown's fences, also in a list or a quotation; Azure DevOps's colons; and the element that Mermaid looks for. */
const OPENING =
  /^([ \t>]*)(?:(?:[-*+]|\d+[.)]) +)?(?:(`{3,}(?!.*`)|~{3,}|:{3,}(?= *\{?mermaid)).*|<(?:div|pre) [^>\n]{0,200}mermaid[^>\n]{0,200}>)/gm;
const FRONT_MATTER = /^\s*---[ \t]*\n([^]*?\n)??[ \t]*---[ \t]*\n/;
const LEADING = /\s+|%%\{(?:(?!%%)[^]){0,9999}\}%%|%%.*/y;

function diagramIn(text: string, start: number, isWholeFile: boolean): DiagramText | undefined {
  const front = FRONT_MATTER.exec(text);
  let at = front?.[0].length ?? 0;
  for (LEADING.lastIndex = at; LEADING.test(text);) at = LEADING.lastIndex;
  const keyword = /^erDiagram(?=\s|;|%%|$)/.exec(text.slice(at, at + 12));
  if (!keyword) return undefined;
  at += keyword[0].length;
  return { body: text.slice(at), offset: start + at, frontMatter: front?.[1], isWholeFile };
}

function closingOf(fence: string | undefined): RegExp {
  if (fence === undefined) return /<\/(?:div|pre)>/g;
  return new RegExp(`^[ \\t>]*${fence[0]}{${fence.length},}[ \\t]*$`, "gm");
}

export function* findDiagrams(text: string): Generator<DiagramText> {
  const whole = diagramIn(text, 0, true);
  if (whole) return yield whole;
  const opening = new RegExp(OPENING);
  for (let open = opening.exec(text); open; open = opening.exec(text)) {
    const start = opening.lastIndex;
    const closing = closingOf(open[2]);
    closing.lastIndex = start;
    const close = closing.exec(text);
    const block = text.slice(start, close?.index);
    // Spaces take the place of a quotation's marks, so that offsets hold.
    const content = open[1]!.includes(">")
      ? block.replace(/^[ \t>]+/gm, (it) => " ".repeat(it.length))
      : block;
    const diagram = diagramIn(content, start, false);
    if (diagram) yield diagram;
    if (!close) return;
    opening.lastIndex = closing.lastIndex;
  }
}
