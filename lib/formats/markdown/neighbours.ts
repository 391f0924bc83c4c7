/** A small Mermaid diagram of a table and those next to it, with only the columns that join them. */
import type { TableEntry } from "@/lib/dictionary/entries";
import { counted } from "@/lib/schema/diagnostics";
import { entityLines, INDENT, relationshipLine } from "../mermaid/print";
import { codeBlock } from "./markup";

/** More would be too small to read at the width of a page. */
const MOST_NEIGHBOURS = 8;
const MOST_LINES = 24;

export function neighbourDiagram(entry: TableEntry): string[] {
  const shown = new Set([entry, ...entry.neighbours.slice(0, MOST_NEIGHBOURS)]);
  const all = [...new Set([...entry.references, ...entry.referencedBy])];
  const links = all.filter(({ from, to }) => shown.has(from) && shown.has(to)).slice(0, MOST_LINES);
  if (links.length === 0) return [];

  const entities = [...shown].flatMap((it) => {
    const own = links.filter(({ from }) => from === it).map(({ reference }) => reference);
    const joined = new Set([
      ...(it.table.primaryKey?.columns ?? []),
      ...own.flatMap(({ from }) => from.columns),
      ...links.flatMap(({ to, reference }) => (to === it ? reference.to.columns : [])),
    ]);
    return entityLines(it.table, {
      columns: it.table.columns.filter(({ name }) => joined.has(name)),
      foreign: new Set(
        own.flatMap(({ from, cardinality }) => (cardinality === "many-to-many" ? [] : from.columns)),
      ),
      withComments: false,
    });
  });
  const lines = links.map(({ reference, from, to }) =>
    relationshipLine({ ...reference, note: undefined }, from.table, to.table),
  );
  const diagram = ["erDiagram", ...[...entities, ...lines].map((line) => INDENT + line)].join("\n");
  const left = all.length - links.length;
  return [
    codeBlock("mermaid", diagram),
    left > 0 ? `The diagram leaves out ${counted(left, "reference")}.` : "",
  ];
}
