/** Every place where a name is written. They are found on demand, so that a keystroke does not pay for them. */
import { type ElementId, sameElement } from "@/lib/schema/elements";
import type { Analyzer } from "./analyzer";
import type { Block } from "./block";
import type { Linked } from "./link/link";
import { findOccurrences, type Occurrence } from "./link/mentions";

export type { Occurrence };

const found = new WeakMap<Linked, Map<Block, readonly Occurrence[]>>();

/** In the order of the text. */
export function occurrencesInBlock(analyzer: Analyzer, block: Block): readonly Occurrence[] {
  const linked = analyzer.linked();
  if (!found.has(linked)) found.set(linked, new Map());
  const byBlock = found.get(linked)!;
  if (!byBlock.has(block)) byBlock.set(block, findOccurrences(linked, block));
  return byBlock.get(block)!;
}

/** Those of one file, or of all. */
export function occurrences(analyzer: Analyzer, file?: string): Occurrence[] {
  const names = file === undefined ? analyzer.files().map(({ name }) => name) : [file];
  const blocks = names.flatMap((name) => analyzer.file(name)?.blocks ?? []);
  return blocks.flatMap((block) => occurrencesInBlock(analyzer, block));
}

/** A cursor at either end of a name is on it. */
export function occurrenceAt(analyzer: Analyzer, file: string, offset: number): Occurrence | undefined {
  const block = analyzer.file(file)?.blockAt(offset);
  return (
    block && occurrencesInBlock(analyzer, block).find(({ start, end }) => start <= offset && offset <= end)
  );
}

/** All that stand for an element, those by way of an alias included. */
export function occurrencesOf(analyzer: Analyzer, element: ElementId): Occurrence[] {
  // A partial's column is declared once for all the tables that hold it.
  const column =
    element.kind === "column" && analyzer.linked().tables.get(element.table)?.columns.get(element.key);
  return occurrences(analyzer).filter((occurrence) =>
    occurrence.element
      ? sameElement(occurrence.element, element)
      : column && occurrence.target?.node === column.node.name,
  );
}

/** The declaration and all mentions of the same name: what a rename has to change. */
export function occurrencesLike(analyzer: Analyzer, occurrence: Occurrence): Occurrence[] {
  const { kind, target, name } = occurrence;
  return occurrences(analyzer).filter((other) =>
    target
      ? other.target?.node === target.node
      : other.kind === kind && !other.target && other.name.text === name.text,
  );
}
