import type { Check, Column, Key, Reference, Table } from "@/lib/schema/model";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import { sequenceName } from "../constraint-names";
import { foreignKeySql } from "../foreign-key";
import { quoteIdentifier, quoteName } from "../quote";
import { nextValueOf, sequenceOfDefault } from "../sequence-default";
import { isSerial, storedType } from "../types";
import { checkSql, columnSql, commentSql, defaultSql, joined, keySql } from "./clauses";
import type { Names } from "./name-constraints";

export interface TableContext {
  readonly names: Names;
  readonly parentsOf: (table: Table) => Table[];
}

export interface Constraint {
  readonly part: { readonly name?: string; readonly note?: string };
  readonly sql: string;
}

const named = ({ part, sql }: Constraint, names: Names) =>
  names.needsSaying(part) ? `CONSTRAINT ${quoteIdentifier(names.of(part))} ${sql}` : sql;

const constraintComment = (table: Table, { part }: Constraint, names: Names) =>
  commentSql(`CONSTRAINT ${quoteIdentifier(names.of(part))} ON ${quoteName(table)}`, part.note);

export const asConstraint = (part: Check | Reference): Constraint => ({
  part,
  sql: "expression" in part ? checkSql(part) : foreignKeySql(part),
});

export function addConstraintSql(table: Table, constraint: Constraint, names: Names): string[] {
  return [
    `ALTER TABLE ${quoteName(table)} ADD ${named(constraint, names)}`,
    ...constraintComment(table, constraint, names),
  ];
}

export const alterColumnSql = (table: Table, column: Column, action: string) =>
  `ALTER TABLE ONLY ${quoteName(table)} ALTER COLUMN ${quoteIdentifier(column.name)} ${action}`;

/** The default in a form in which two spellings of one sequence's next value are equal. */
function comparableDefault(table: Table, column: Column): string | undefined {
  if (isSerial(column.type))
    return nextValueOf(qualifiedName(table.schema, sequenceName(table.name, column.name)));
  const sequence = column.default && sequenceOfDefault(column.default.value);
  return sequence ? nextValueOf(sequence) : column.default?.value;
}

/** Where a column that comes from a parent is not quite like the parent's. */
function departures(table: Table, column: Column, parents: readonly Table[]): string[] {
  const sources = parents.flatMap((parent) =>
    parent.columns.filter(({ name }) => name === column.name).map((it) => ({ parent, it })),
  );
  if (sources.length === 0) return [];
  const inherited = sources.map(({ parent, it }) => comparableDefault(parent, it)).find(Boolean);
  const differs = !isSerial(column.type) && comparableDefault(table, column) !== inherited;
  return [
    differs && (column.default ? `SET ${defaultSql(column.default.value)}` : "DROP DEFAULT"),
    column.notNull && !sources.some(({ it }) => it.notNull) && "SET NOT NULL",
  ].flatMap((action) => (action ? [alterColumnSql(table, column, action)] : []));
}

/** `PARTITION OF` takes the parent's columns in the parent's order, and chooses the names of its keys. */
function isPlainPartition(table: Table, parent: Table): boolean {
  const shape = ({ columns }: Table) =>
    columns.map(({ name, type }) => `${name} ${storedType(type).spelling}`).join();
  const hasKeys = table.primaryKey !== undefined || table.uniqueKeys.length > 0 || !!table.exclusions?.length;
  return table.columns.length === 0 || (shape(table) === shape(parent) && !hasKeys);
}

/** A table is attached only if it is not null wherever its parent is, and has no identity of its own. */
function asPartitionColumn(column: Column, parent: Table): Column {
  const above = parent.columns.find(({ name }) => name === column.name);
  const isFilled = above && (above.notNull || above.identity || isSerial(above.type));
  return { ...column, identity: undefined, notNull: isFilled ? true : column.notNull };
}

function keysOf(table: Table): (Constraint & { key: Key; kind: string })[] {
  const keys = [
    ...(table.primaryKey ? [{ key: table.primaryKey, kind: "PRIMARY KEY" as const }] : []),
    ...table.uniqueKeys.map((key) => ({ key, kind: "UNIQUE" as const })),
  ];
  return keys.map(({ key, kind }) => ({ key, kind, part: key, sql: keySql(kind, key) }));
}

/** A table can be attached only if it has the checks of those above it. */
function checksFromAbove(table: Table, context: TableContext): string[] {
  return context
    .parentsOf(table)
    .flatMap((parent) => [
      ...parent.checks
        .filter(({ notValid }) => !notValid)
        .map((it) => `CONSTRAINT ${quoteIdentifier(context.names.of(it))} ${checkSql(it)}`),
      ...checksFromAbove(parent, context),
    ]);
}

/** The statements that make a table, with those of its checks and foreign keys that can be made with it. */
export function tableSql(
  table: Table,
  checks: readonly Check[],
  references: readonly Reference[],
  context: TableContext,
): string[] {
  const { names } = context;
  const { partitionOf } = table;
  const name = quoteName(table);
  const parents = context.parentsOf(table);
  const isPlain = partitionOf !== undefined && isPlainPartition(table, parents[0]!);
  const isAttached = partitionOf !== undefined && !isPlain;
  const comesFromParent = (column: Column) =>
    isPlain ||
    (column.inherited && parents.some(({ columns }) => columns.some((it) => it.name === column.name)));
  const columns = table.columns.filter((column) => !comesFromParent(column));

  // Of two keys on the same columns, CREATE TABLE would make only one.
  const allKeys = keysOf(table);
  const repeated = allKeys.filter(
    ({ key }, at) => allKeys.findIndex((it) => it.key.columns.join() === key.columns.join()) < at,
  );
  const keys = allKeys.filter((key) => !repeated.includes(key));
  const ownChecks = checks.map(asConstraint);
  const onColumns = new Set<Constraint>();
  const columnLine = (column: Column) => {
    const key = keys.find(
      ({ kind, sql, part }) =>
        sql === `${kind} (${quoteIdentifier(column.name)})` && !names.needsSaying(part),
    );
    const own = ownChecks.filter(
      (check, at) => checks[at]!.column === column.name && !names.needsSaying(check.part),
    );
    for (const constraint of [...(key ? [key] : []), ...own]) onColumns.add(constraint);
    const notNull =
      key?.kind === "PRIMARY KEY" || column.identity || isSerial(column.type) ? undefined : column.notNull;
    const definition = isAttached ? asPartitionColumn(column, parents[0]!) : { ...column, notNull };
    return joined(columnSql(definition), key?.kind, ...own.map(({ sql }) => sql));
  };
  const exclusions = (table.exclusions ?? []).map((part) => ({ part, sql: `EXCLUDE ${part.definition}` }));
  const constraints = [...keys, ...exclusions, ...ownChecks, ...references.map(asConstraint)];
  const lines = [
    ...columns.map(columnLine),
    ...constraints.filter((it) => !onColumns.has(it)).map((it) => named(it, names)),
    ...(isAttached ? checksFromAbove(table, context) : []),
  ];

  const create = joined(
    `CREATE ${table.unlogged && !table.partitionBy ? "UNLOGGED " : ""}TABLE ${name}`,
    isPlain && `PARTITION OF ${quoteName(partitionOf.parent)}`,
    lines.length > 0 ? `(\n${lines.map((line) => `  ${line}`).join(",\n")}\n)` : !isPlain && "()",
    isPlain && partitionOf.bound,
    !partitionOf && parents.length > 0 && `INHERITS (${parents.map(quoteName).join(", ")})`,
    table.partitionBy && `PARTITION BY ${table.partitionBy}`,
    table.options && `WITH (${table.options})`,
  );
  const differing = isAttached
    ? []
    : table.columns.filter((column) => comesFromParent(column) || !column.default);
  return [
    create,
    ...differing.flatMap((column) =>
      departures(table, comesFromParent(column) ? column : { ...column, notNull: undefined }, parents),
    ),
    ...repeated.flatMap((key) => addConstraintSql(table, key, names)),
    ...(isAttached
      ? [`ALTER TABLE ${quoteName(partitionOf.parent)} ATTACH PARTITION ${name} ${partitionOf.bound}`]
      : []),
    ...commentSql(`TABLE ${name}`, table.note),
    ...table.columns.flatMap((column) =>
      commentSql(`COLUMN ${name}.${quoteIdentifier(column.name)}`, column.note),
    ),
    ...constraints.flatMap((constraint) => constraintComment(table, constraint, names)),
  ];
}

export function parentLookup(tables: readonly Table[]): TableContext["parentsOf"] {
  const byKey = new Map(tables.map((table) => [nameKey(table), table]));
  return ({ partitionOf, inherits = [] }) =>
    (partitionOf ? [partitionOf.parent] : inherits).map((it) => byKey.get(nameKey(it))!);
}
