/** The table that takes a foreign key's place. Its primary key is the holder's, so a row still has one target at most. */
import { referringType } from "@/lib/dbml/edit/column-values";
import { parseColumnType } from "@/lib/schema/column-type";
import { present } from "@/lib/schema/fields";
import { areUnique, sameColumns, uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Index, Reference, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { freeName, qualifiedName, sameName } from "@/lib/schema/names";
import { columnsOf, type Link } from "./links";

export interface Junction {
  readonly table: Table;
  /** To the table that held the key, and to the one that it referred to. */
  readonly references: readonly [Reference, Reference];
}

export const isOnJust = ({ parts }: Index, columns: readonly string[]) =>
  sameColumns(
    parts.map(({ value }) => value),
    columns,
  );

/** Whether anything but the reference, and keys and indexes on just its columns, would go or break with them. */
function areColumnsInUse({ reference, from }: Link, schema: Schema): boolean {
  const { columns } = reference.from;
  const hasAny = (names: readonly string[] = []) => names.some((name) => columns.includes(name));
  const names = (sql: string, name: string) => sql.toLowerCase().includes(name.toLowerCase());
  const reads = (sql = "") => columns.some((name) => names(sql, name));
  const endsHere = (end: ReferenceEnd) => sameName(end.table, from) && hasAny(end.columns);
  const readsTable = (sql: string) => names(sql, from.name) && (reads(sql) || /\*(?!\))/.test(sql));
  const indexReads = (index: Index) =>
    !isOnJust(index, columns) &&
    (index.parts.some(({ kind, value }) => (kind === "column" ? hasAny([value]) : reads(value))) ||
      hasAny(index.include) ||
      reads(index.where));
  return (
    hasAny(from.primaryKey?.columns) ||
    hasAny(from.primaryKey?.include) ||
    from.uniqueKeys.some(
      (key) => !sameColumns(key.columns, columns) && (hasAny(key.columns) || hasAny(key.include)),
    ) ||
    from.indexes.some(indexReads) ||
    from.checks.some(({ expression }) => reads(expression)) ||
    from.columns.some(({ generated }) => reads(generated?.expression)) ||
    !!from.exclusions?.some(({ definition }) => reads(definition)) ||
    !!from.records?.some((records) => hasAny(records.columns)) ||
    reads(from.partitionBy) ||
    schema.references.some((other) => (other !== reference && endsHere(other.from)) || endsHere(other.to)) ||
    schema.tables.some(({ inherits }) => inherits?.some((parent) => sameName(parent, from))) ||
    schema.views.some(({ query }) => readsTable(query)) ||
    schema.sqlObjects.some(({ sql }) => readsTable(sql))
  );
}

const referring = ({ name, type, collation }: Column): Column =>
  present({ name, type: parseColumnType(referringType(type.spelling)), notNull: true, collation });

/** Nothing where the holder has no primary key to refer to, or its columns cannot go. */
export function junctionFor(link: Link, schema: Schema): Junction | undefined {
  const { reference, from } = link;
  const { columns } = reference.from;
  const key = from.primaryKey;
  const moved = columnsOf(from, columns);
  if (!key || key.deferrable || key.withoutOverlaps || reference.period || from.partitionOf) return undefined;
  if (moved.some((it) => it.generated ?? it.inherited ?? it.identity) || areColumnsInUse(link, schema))
    return undefined;

  const role = columns.map((name) => name.replace(/(?<=.)(?:_id|_ID|Id)$/, "")).join("_");
  const relations = [schema.tables, schema.views, schema.sequences, schema.enums, schema.domains].flat();
  const isTaken = (wanted: string) => relations.some((it) => it.name.toLowerCase() === wanted.toLowerCase());
  const name = qualifiedName(from.schema, freeName(`${from.name}_${role}`, isTaken));
  const taken = columns.map((it) => it.toLowerCase());
  const own = columnsOf(from, key.columns).map((column) => {
    const wanted = /^id$/i.test(column.name) ? `${from.name}_${column.name}` : column.name;
    const free = freeName(wanted, (it) => taken.includes(it.toLowerCase()));
    taken.push(free.toLowerCase());
    return { ...referring(column), name: free };
  });
  const primaryKey = { columns: own.map((it) => it.name) };
  const isOneToOne =
    reference.cardinality === "one-to-one" ||
    areUnique(columns, uniqueColumnLists(from.uniqueKeys, from.indexes));
  const table: Table = {
    ...name,
    columns: [
      ...own,
      ...moved.map((it) => present({ ...referring(it), note: it.note, settings: it.settings })),
    ],
    primaryKey,
    uniqueKeys: isOneToOne ? [{ columns }] : [],
    indexes: from.indexes
      .filter((it) => isOnJust(it, columns) && !it.unique)
      .slice(0, 1)
      .map(() => ({ parts: columns.map((value) => ({ kind: "column", value })) })),
    checks: [],
  };
  const toHolder: Reference = {
    from: { table: name, columns: primaryKey.columns, optional: true },
    to: { table: reference.from.table, columns: key.columns },
    cardinality: "one-to-one",
    onDelete: "cascade",
  };
  const { onDelete, onUpdate } = reference;
  const toTarget: Reference = present({
    ...reference,
    name: undefined,
    from: present({ table: name, columns, optional: reference.from.optional }),
    to: { table: reference.to.table, columns: reference.to.columns },
    // What was a null is now the lack of a row.
    onDelete: onDelete?.startsWith("set") ? "cascade" : onDelete,
    onDeleteColumns: undefined,
    onUpdate: onUpdate?.startsWith("set") ? undefined : onUpdate,
  });
  return { table, references: [toHolder, toTarget] };
}
