/** Renames what Postgres would refuse or confuse: names that are too long, reserved, or used twice. */
import { columnTokens, replaceRanges } from "@/lib/engines/sql/tokens";
import type { ColumnType } from "@/lib/schema/column-type";
import type { Column, Enum, Index, Key, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { clipName, MAX_NAME_BYTES } from "../constraint-names";
import { quoteIdentifier, SYSTEM_COLUMNS } from "../quote";
import { tokenize } from "../tokens";
import { userType } from "./fit-types";
import type { Needs } from "./needs";

/** The name itself if it fits and is free, or else the nearest that is. */
export function freeShortName(wanted: string, isTaken: (name: string) => boolean): string {
  const clean = wanted.replaceAll("\0", "") || "unnamed";
  let name = clipName(clean);
  for (let count = 2; isTaken(name); count++)
    name = `${clipName(clean, MAX_NAME_BYTES - `_${count}`.length)}_${count}`;
  return name;
}

export function reportRename(needs: Needs, subject: string, from: string, to: string): void {
  const reason =
    clipName(from) === from
      ? "Postgres has that name in use"
      : `a name holds at most ${MAX_NAME_BYTES} bytes`;
  needs.lose("renamed", `${subject} is written as "${to}": ${reason}.`);
}

/** New names for those of `items` that need one. The others are served first. */
function assignNames<Item extends QualifiedName>(items: readonly Item[], reserved: readonly string[] = []) {
  const taken = new Set(reserved);
  const keyOf = ({ schema }: Item, name: string) => nameKey({ schema, name });
  const misfits = items.filter((item) => {
    const isFit = freeShortName(item.name, (name) => taken.has(keyOf(item, name))) === item.name;
    if (isFit) taken.add(nameKey(item));
    return !isFit;
  });
  return new Map(
    misfits.map((item) => {
      const name = freeShortName(item.name, (it) => taken.has(keyOf(item, it)));
      taken.add(keyOf(item, name));
      return [item, name];
    }),
  );
}

function fitLabels(type: Enum, needs: Needs): Enum["values"] {
  const values = [...new Map(type.values.map((value) => [value.name, value])).values()];
  const renamed = assignNames(values.filter(({ name }) => name !== ""));
  for (const [{ name }, to] of renamed)
    reportRename(needs, `The value "${name}" of "${nameKey(type)}"`, name, to);
  return values.map((value) => ({ ...value, name: renamed.get(value) ?? value.name }));
}

function withColumnNames(table: Table, renamed: ReadonlyMap<Column, string>): Table {
  const byName = new Map([...renamed].map(([{ name }, to]) => [name, to]));
  const column = (name: string) => byName.get(name) ?? name;
  const inSql = (sql: string) =>
    replaceRanges(
      sql,
      columnTokens(tokenize(sql), (name) => byName.has(name)).map((it) => ({
        ...it,
        text: quoteIdentifier(column(it.value)),
      })),
    );
  const key = (it: Key): Key => ({
    ...it,
    columns: it.columns.map(column),
    include: it.include?.map(column),
  });
  const index = (it: Index): Index => ({
    ...it,
    parts: it.parts.map((part) => ({
      ...part,
      value: (part.kind === "column" ? column : inSql)(part.value),
    })),
    include: it.include?.map(column),
    where: it.where && inSql(it.where),
  });
  return {
    ...table,
    columns: table.columns.map((it) => ({
      ...it,
      name: renamed.get(it) ?? it.name,
      generated: it.generated && { ...it.generated, expression: inSql(it.generated.expression) },
    })),
    primaryKey: table.primaryKey && key(table.primaryKey),
    uniqueKeys: table.uniqueKeys.map(key),
    indexes: table.indexes.map(index),
    checks: table.checks.map((it) => ({
      ...it,
      expression: inSql(it.expression),
      column: it.column && column(it.column),
    })),
    records: table.records?.map((it) => ({ ...it, columns: it.columns.map(column) })),
  };
}

export function fitNames(schema: Schema, needs: Needs): Schema {
  // Every table is a type too, so the two share their names.
  const relations: QualifiedName[] = [...schema.tables, ...schema.views, ...schema.sequences];
  const types: QualifiedName[] = [...schema.enums, ...schema.domains];
  const renamed = assignNames([...relations, ...types]);
  for (const [named, to] of renamed) reportRename(needs, `"${nameKey(named)}"`, named.name, to);
  const reservedSchemas = new Set(
    [...relations, ...types].flatMap(({ schema: it }) => (it?.startsWith("pg_") ? [it] : [])),
  );
  for (const name of reservedSchemas) reportRename(needs, `The schema "${name}"`, name, `_${name}`);

  const nameOf = (named: QualifiedName) =>
    qualifiedName(
      reservedSchemas.has(named.schema!) ? `_${named.schema}` : named.schema,
      renamed.get(named) ?? named.name,
    );
  const newNames = (list: QualifiedName[]) =>
    new Map(list.toReversed().map((it) => [nameKey(it), nameOf(it)]));
  const [relationNames, typeNames] = [newNames(relations), newNames(types)];
  const relation = (name: QualifiedName) => relationNames.get(nameKey(name)) ?? name;
  const type = (it: ColumnType) =>
    typeNames.has(nameKey(it)) ? userType(typeNames.get(nameKey(it))!, it) : it;

  const columnNames = new Map<string, Map<Column, string>>();
  const tables = schema.tables.map((table) => {
    const columns = assignNames(table.columns, SYSTEM_COLUMNS);
    for (const [{ name }, to] of columns) reportRename(needs, `"${nameKey(table)}.${name}"`, name, to);
    columnNames.set(nameKey(table), columns);
    const fitted = columns.size > 0 ? withColumnNames(table, columns) : table;
    return {
      ...fitted,
      ...nameOf(table),
      columns: fitted.columns.map((column) => ({ ...column, type: type(column.type) })),
      inherits: table.inherits?.map(relation),
      partitionOf: table.partitionOf && { ...table.partitionOf, parent: relation(table.partitionOf.parent) },
    };
  });
  const column = (table: QualifiedName, name: string) =>
    [...(columnNames.get(nameKey(table)) ?? [])].find(([it]) => it.name === name)?.[1] ?? name;
  const end = (it: ReferenceEnd) => ({
    table: relation(it.table),
    columns: it.columns.map((name) => column(it.table, name)),
  });
  return {
    ...schema,
    tables,
    references: schema.references.map((it) => ({ ...it, from: end(it.from), to: end(it.to) })),
    enums: schema.enums.map((it) => ({ ...it, ...nameOf(it), values: fitLabels(it, needs) })),
    domains: schema.domains.map((it) => ({ ...it, ...nameOf(it), type: type(it.type) })),
    views: schema.views.map((it) => ({ ...it, ...nameOf(it) })),
    sequences: schema.sequences.map((it) => ({
      ...it,
      ...nameOf(it),
      ownedBy: it.ownedBy && {
        table: relation(it.ownedBy.table),
        column: column(it.ownedBy.table, it.ownedBy.column),
      },
    })),
  };
}
