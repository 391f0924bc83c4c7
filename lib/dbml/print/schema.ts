import type { ReferenceEnd, Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, type QualifiedName } from "@/lib/schema/names";
import { printDiagramView, printEnum, printGroup, printProject, printStickyNote } from "./declarations";
import { printDomain, printNamespace, printSequence, printSqlObject, printView } from "./objects";
import { printReference } from "./reference";
import { plainColumns, printTable } from "./table";

/** Other tools take two ends for the same whatever the order of their columns. */
const endKey = ({ table, columns }: ReferenceEnd) => JSON.stringify([nameKey(table), columns.toSorted()]);

/** Other tools refuse a second reference between two ends, and one from an end to itself. */
function printReferences({ tables, references }: Schema): string[] {
  const columns = new Map(
    tables.map((table) => [nameKey(table), new Set(table.columns.map(({ name }) => name))]),
  );
  const exists = (end: ReferenceEnd) =>
    end.columns.every((name) => columns.get(nameKey(end.table))?.has(name));
  const seen = new Set<string>();
  return references.map((reference) => {
    const { from, to } = reference;
    const ends = [endKey(from), endKey(to)].sort();
    const external = !exists(from) || !exists(to);
    const hidden =
      external ||
      ends[0] === ends[1] ||
      seen.has(ends.join()) ||
      [...from.columns, ...to.columns].includes("");
    seen.add(ends.join());
    return printReference(reference, { hidden, external });
  });
}

/** The whole schema as DBML that other tools accept, and that reads back as an equal schema. */
export function printDbml(schema: Schema): string {
  const plainTables = new Set(schema.tables.filter((table) => plainColumns(table).size > 0).map(nameKey));
  const plainSchemas = new Set(
    schema.tables
      .filter((table) => plainTables.has(nameKey(table)))
      .map((table) => table.schema ?? DEFAULT_SCHEMA),
  );
  const ungrouped = new Set(plainTables);
  const isPlain = (table: QualifiedName) => plainTables.has(nameKey(table));
  const declarations = [
    printProject(schema),
    schema.namespaces.map(printNamespace).join("\n"),
    ...schema.enums.map(printEnum),
    ...schema.tables.map(printTable),
    printReferences(schema).join("\n"),
    ...schema.groups.map((group) => printGroup(group, (table) => ungrouped.delete(nameKey(table)))),
    ...schema.stickyNotes.map(printStickyNote),
    ...schema.diagramViews.map((view) => printDiagramView(view, isPlain, plainSchemas)),
    ...schema.domains.map(printDomain),
    schema.sequences.map(printSequence).join("\n"),
    ...schema.views.map(printView),
    ...schema.sqlObjects.map(printSqlObject),
  ];
  return declarations.flatMap((text) => (text ? [`${text}\n`] : [])).join("\n");
}
