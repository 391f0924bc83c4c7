/** What a reference may point at, and from where. */
import pluralize from "pluralize";
import { referenceKey } from "@/lib/schema/elements";
import type { Column, Reference, Schema, Table } from "@/lib/schema/model";
import { nameKey, qualifiedName } from "@/lib/schema/names";

export interface TableColumn {
  readonly table: Table;
  readonly column: Column;
}

/** A reference that the schema lacks. It is `inactive`. */
export interface Suggestion {
  readonly reference: Reference;
  /** Why, in a few words for a person. */
  readonly reason: string;
}

/** `BillToAddressID` and `bill_to_address_id` have the same words. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1$3 $2$4");
  return spaced.toLowerCase().match(/[\p{L}\p{M}\d]+/gu) ?? [];
}

export const singular = (words: readonly string[]) =>
  words.map((word, at) => (at === words.length - 1 ? pluralize.singular(word) : word));

export const isPrimaryKey = ({ table, column }: TableColumn) =>
  table.primaryKey?.columns.length === 1 && table.primaryKey.columns[0] === column.name;

/** Whether the column alone tells the table's rows apart. */
export function isKey({ table, column }: TableColumn): boolean {
  const isOnly = (names: readonly string[]) => names.length === 1 && names[0] === column.name;
  return (
    isPrimaryKey({ table, column }) ||
    table.uniqueKeys.some(({ columns }) => isOnly(columns)) ||
    table.indexes.some(
      ({ unique, where, parts }) => unique && !where && isOnly(parts.map(({ value }) => value)),
    )
  );
}

/** A partition's columns, and those that a table inherits, are its parent's to refer from. */
export const ownColumnsOf = (table: Table): TableColumn[] =>
  table.partitionOf
    ? []
    : table.columns.filter(({ inherited }) => !inherited).map((column) => ({ table, column }));

export const ownColumns = ({ tables }: Schema): TableColumn[] => tables.flatMap(ownColumnsOf);

export const columnKey = ({ table, column }: TableColumn) => `${nameKey(table)}.${column.name}`;

/** The columns that are in a foreign key already, as {@link columnKey} gives them. */
export const referringColumns = ({ references }: Schema) =>
  new Set(references.flatMap(({ from }) => from.columns.map((name) => `${nameKey(from.table)}.${name}`)));

export function suggestion(child: TableColumn, parent: TableColumn, reason: string): Suggestion {
  const endOf = ({ table, column }: TableColumn) => ({
    table: qualifiedName(table.schema, table.name),
    columns: [column.name],
  });
  const cardinality = isKey(child) ? "one-to-one" : "many-to-one";
  return { reference: { from: endOf(child), to: endOf(parent), cardinality, inactive: true }, reason };
}

/** DBML has room for one reference between two columns, whichever way it points, and none from a column to itself. */
export function onlyNew(schema: Schema, suggestions: readonly Suggestion[]): Suggestion[] {
  const known = new Set(schema.references.map(referenceKey));
  return suggestions.filter(({ reference: { from, to } }) => {
    const [key, reversed] = [referenceKey({ from, to }), referenceKey({ from: to, to: from })];
    if (key === reversed || known.has(key) || known.has(reversed)) return false;
    known.add(key);
    return true;
  });
}
