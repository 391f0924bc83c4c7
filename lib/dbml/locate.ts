import { type ElementId, sameElement } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import type { Analyzer } from "./analyzer";
import type { Origin } from "./block";
import type { Linked } from "./link/link";
import type { LinkedReference } from "./link/references";
import { occurrencesInBlock } from "./occurrences";
import { settingsOf, type Span } from "./syntax/tree";
import type { TextRange } from "./text-edit";

/** The innermost element whose text holds the offset: a reference, a column, or what the block declares. */
export function elementAt(analyzer: Analyzer, file: string, offset: number): ElementId | undefined {
  const block = analyzer.file(file)?.blockAt(offset);
  const holds = ({ start, end }: Span) => block!.start + start <= offset && offset <= block!.start + end;
  const declaration = block?.syntax.declarations.find(holds);
  if (!block || !declaration) return undefined;
  if (declaration.type === "project") return { kind: "project" };

  const member = declaration.members.find(holds);
  const line =
    member?.kind === "column" ? settingsOf(member).find(holds) : (member ?? declaration.members[0]);
  const reference = line && declaration.type !== "tablepartial" && analyzer.linked().referenceWrittenAt(line);
  if (reference) return { kind: "reference", key: reference.key };

  const named = occurrencesInBlock(analyzer, block).filter(
    ({ element, nodes }) => element && nodes[0] === declaration,
  );
  const column = named.find(
    ({ kind, role, nodes }) => kind === "column" && role === "declaration" && nodes[1] === member,
  );
  if (column || declaration.type === "ref" || declaration.type === "tablepartial") return column?.element;
  return named.find(({ nodes }) => nodes.length === 1)?.element;
}

const referencesByKey = new WeakMap<Linked["references"], ReadonlyMap<string, LinkedReference>>();

function linkedReference(references: Linked["references"], key: string): LinkedReference | undefined {
  if (!referencesByKey.has(references))
    referencesByKey.set(references, new Map(references.map((it) => [it.key, it])));
  return referencesByKey.get(references)!.get(key);
}

/** The block is stale if the element is only a last good shape. */
export function declarationOf(analyzer: Analyzer, element: ElementId): Origin<Span> | undefined {
  const { project, tables, references, scope } = analyzer.linked();
  if (element.kind === "project")
    return project && { ...project, node: project.node.name ?? project.node.keyword };
  if (element.kind === "reference") return linkedReference(references, element.key)?.origins[0];
  if (element.kind === "column") {
    const column = tables.get(element.table)?.columns.get(element.key);
    return column && { block: column.block, node: column.node.name };
  }
  const isQualified = element.kind === "table" || element.kind === "enum";
  const draft = scope.all(element.kind).get(isQualified ? element.key : nameKey({ name: element.key }));
  return draft && { block: draft.block, node: draft.node.name!.parts.at(-1)! };
}

/** The name in an element's declaration. A reference has its whole line or setting. */
export function locate(analyzer: Analyzer, element: ElementId): TextRange | undefined {
  const origin = declarationOf(analyzer, element);
  const block = origin && analyzer.liveBlock(origin.block);
  if (!origin || !block) return undefined;
  if (block === origin.block) return block.rangeOf(origin.node);
  // The element is a last good shape, so this is as near as the broken text allows.
  const named = occurrencesInBlock(analyzer, block).find(
    (occurrence) =>
      occurrence.role === "declaration" && occurrence.element && sameElement(occurrence.element, element),
  );
  return block.rangeOf(named?.name ?? block.syntax.declarations[0]?.keyword ?? { start: 0, end: 0 });
}
