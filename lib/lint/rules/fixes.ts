/** The ids, the wording and the small fixes that many rules share. */
import type { ColumnChanges, ReferenceChanges } from "@/lib/dbml/edit/schema-edit";
import { describeEnd, type ElementId } from "@/lib/schema/elements";
import type { Column, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Link } from "../context";
import type { Fix } from "../finding";

export const tableId = (table: Table): ElementId => ({ kind: "table", key: nameKey(table) });
export const columnId = (table: Table, key: string): ElementId => ({
  kind: "column",
  table: nameKey(table),
  key,
});

/** `orders.total`, or `orders.(a, b)`. */
export const pathOf = (table: Table, ...columns: readonly string[]) => describeEnd({ table, columns });

/** A partition's columns, and inherited ones, are reported once, where they are declared. */
export const isDeclared = ({ inherited }: Column, { partitionOf }: Table) => !inherited && !partitionOf;

export const columnFix = (
  title: string,
  table: Table,
  columns: readonly string[],
  changes: ColumnChanges,
): Fix => ({
  title,
  edits: columns.map((column) => ({ kind: "update-column", table: nameKey(table), column, changes })),
});

export const typeFix = (table: Table, column: string, type: string): Fix =>
  columnFix(`Change the type to ${type}`, table, [column], { type });

export const referenceFix = (title: string, { key }: Link, changes: ReferenceChanges): Fix => ({
  title,
  edits: [{ kind: "update-reference", reference: key, changes }],
});

/** None where one of them is in the primary key. */
export const optionalFix = (table: Table, columns: readonly string[]): Fix[] =>
  columns.some((name) => table.primaryKey?.columns.includes(name))
    ? []
    : [columnFix(`Let ${pathOf(table, ...columns)} be null`, table, columns, { notNull: false })];
