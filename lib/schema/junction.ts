import type { ColumnType } from "./column-type";
import type { Column, Reference, ReferenceEnd, Table } from "./model";
import { qualifiedName, type QualifiedName } from "./names";

/** What a junction table depends on, in the format that it is made for. */
interface JunctionRules {
  readonly freeName: (wanted: string, isTaken: (name: string) => boolean) => string;
  readonly isTaken: (name: QualifiedName) => boolean;
  /** An end's columns, each with the type of a column that refers to it. */
  readonly columnsOf: (end: ReferenceEnd) => readonly { name: string; type: ColumnType }[];
}

/** The table and the two foreign keys that a many-to-many reference stands for. */
export function junctionOf(
  { from, to, onDelete, onUpdate, note }: Reference,
  { freeName, isTaken, columnsOf }: JunctionRules,
): { table: Table; references: Reference[] } {
  const beside = (name: string) => qualifiedName(from.table.schema, name);
  const name = beside(freeName(`${from.table.name}_${to.table.name}`, (wanted) => isTaken(beside(wanted))));
  const columns: Column[] = [];
  const references = [from, to].map((end): Reference => {
    const own = columnsOf(end).map(({ name: target, type }) => {
      const free = freeName(`${end.table.name}_${target}`, (wanted) =>
        columns.some((column) => column.name === wanted),
      );
      columns.push({ name: free, type, notNull: true });
      return free;
    });
    return { from: { table: name, columns: own }, to: end, cardinality: "many-to-one", onDelete, onUpdate };
  });
  const primaryKey = { columns: columns.map((column) => column.name) };
  return {
    table: { ...name, note, columns, primaryKey, uniqueKeys: [], indexes: [], checks: [] },
    references,
  };
}
