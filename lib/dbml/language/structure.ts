/** A file's outline, what folds in it, and what each name in it is. */
import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { occurrencesInBlock, type Occurrence } from "../occurrences";
import type { Declaration, Member, Span } from "../syntax/tree";

export interface OutlineItem extends Span {
  readonly name: string;
  /** A declaration's keyword in lower case, or `column`, `index` or `entry`. */
  readonly kind: string;
  readonly detail?: string;
  readonly nameSpan: Span;
  readonly children: readonly OutlineItem[];
}

function itemOf(block: Block, node: Member): OutlineItem[] {
  const source = ({ start, end }: Span) => block.text.slice(start, end).replace(/\s+/g, " ");
  const span = ({ start, end }: Span) => ({ start: block.start + start, end: block.start + end });
  const item = (kind: string, name: Span, rest?: Partial<OutlineItem>) => [
    { kind, name: source(name), ...span(node), nameSpan: span(name), children: [], ...rest },
  ];
  if (node.kind === "column") return item("column", node.name, { detail: node.type && source(node.type) });
  if (node.kind === "index" || node.kind === "entry")
    return item(node.kind, (node.kind === "entry" && node.path) || node);
  if (node.kind !== "declaration") return [];
  const link = node.members.find((member) => member.kind === "link");
  const ends = link && { start: link.start, end: (link.right ?? link).end };
  return item(node.type, node.name ?? ends ?? node.from ?? node.keyword, {
    children: node.members.flatMap((member) => itemOf(block, member)),
  });
}

export function outlineOf(analyzer: Analyzer, file: string): OutlineItem[] {
  return (analyzer.file(file)?.blocks ?? []).flatMap((block) =>
    block.syntax.declarations.flatMap((node) => itemOf(block, node)),
  );
}

/** Lines count from 1, and the last one is that of the closing mark. */
export interface Fold {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly isComment: boolean;
}

const bodiesOf = (node: Declaration): Span[] => [
  ...(node.body ? [node.body] : []),
  ...node.members.flatMap((member) =>
    member.kind === "declaration" ? bodiesOf(member) : member.kind === "setting" ? member : [],
  ),
];

export function foldsOf(analyzer: Analyzer, name: string): Fold[] {
  const file = analyzer.file(name);
  return (file?.blocks ?? []).flatMap(({ start: base, syntax }) => {
    const fold =
      (isComment: boolean) =>
      ({ start, end }: Span) => {
        const [firstLine, lastLine] = [
          file!.positionAt(base + start).line,
          file!.positionAt(base + end).line,
        ];
        return lastLine > firstLine + 1 ? { firstLine, lastLine, isComment } : [];
      };
    return [
      ...syntax.declarations.flatMap(bodiesOf).flatMap(fold(false)),
      ...syntax.comments.flatMap(fold(true)),
    ];
  });
}

export interface NameToken extends Span {
  readonly kind: Occurrence["kind"];
  readonly isDeclaration: boolean;
}

/** The names between two offsets that the analysis could resolve, in the order of the text. */
export function nameTokensIn(analyzer: Analyzer, file: string, from: number, to: number): NameToken[] {
  return (analyzer.file(file)?.blocks ?? [])
    .filter((block) => block.start < to && block.end > from)
    .flatMap((block) => occurrencesInBlock(analyzer, block))
    .filter(({ target, kind }) => target || kind === "schema")
    .map(({ start, end, kind, role }) => ({ start, end, kind, isDeclaration: role === "declaration" }));
}
