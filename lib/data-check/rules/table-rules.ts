/** What the model asks of a table's rows. */
import { Meanings } from "@/lib/engines/ddl/meanings";
import { ANVIL_PREFIX } from "@/lib/schema/anvil-settings";
import { sameColumns } from "@/lib/schema/keys";
import type { CustomSettings, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { columnRules, type ColumnRules, type ModelContext } from "./column-rules";
import { sqlCondition, type SqlCondition } from "./sql-condition";

export interface UniqueRule {
  readonly columns: readonly number[];
  readonly nullsNotDistinct?: boolean;
  readonly where?: SqlCondition;
}

export interface TableRules {
  readonly table: Table;
  readonly key: string;
  readonly columns: readonly ColumnRules[];
  readonly positions: ReadonlyMap<string, number>;
  readonly unique: readonly UniqueRule[];
  readonly checks: readonly (SqlCondition & { readonly sql: string })[];
  readonly unchecked: readonly string[];
  /** An AnVIL set has a row for each member, so its id repeats. */
  readonly set?: { readonly id: number; readonly member: number; readonly of: string };
}

export function modelContext(schema: Schema, isAnvil = false): ModelContext {
  const showsIt = ({ settings }: { settings?: CustomSettings }) =>
    Object.keys(settings ?? {}).some((name) => name.startsWith(ANVIL_PREFIX));
  return {
    engine: schema.engine,
    meanings: new Meanings(schema),
    isAnvil:
      isAnvil || showsIt(schema) || schema.tables.some((it) => showsIt(it) || it.columns.some(showsIt)),
  };
}

function setOf(
  { name }: Table,
  positions: ReadonlyMap<string, number>,
  context: ModelContext,
): TableRules["set"] {
  const of = name.replace(/_set$/, "");
  const [id, member] = [positions.get(`${name}_id`), positions.get(`${of}_id`)];
  if (of === name || id === undefined || member === undefined) return undefined;
  return context.isAnvil || (!context.engine && positions.size === 2) ? { id, member, of } : undefined;
}

export function tableRules(table: Table, context: ModelContext): TableRules {
  const columns = table.columns.map((column) => columnRules(column, table, context));
  const positions = new Map(columns.map(({ name }, at) => [name, at]));
  const set = setOf(table, positions, context);
  const unchecked = (table.exclusions ?? []).map(({ definition }) => `EXCLUDE ${definition}`);

  const unique: (UniqueRule & { names: readonly string[] })[] = [];
  function addUnique(
    names: readonly string[],
    nullsNotDistinct?: boolean,
    filter?: string,
    isPlain = true,
  ): void {
    const where = filter === undefined ? undefined : sqlCondition(filter, columns, context.engine);
    const found = names.flatMap((name) => positions.get(name) ?? []);
    if (!isPlain || found.length < names.length || (filter !== undefined && !where))
      unchecked.push(`UNIQUE (${names.join(", ")})${filter ? ` WHERE ${filter}` : ""}`);
    else if (
      found.length > 0 &&
      (nullsNotDistinct || !unique.some((it) => !it.where && sameColumns(it.names, names)))
    )
      unique.push({ names, columns: found, nullsNotDistinct, where });
  }
  if (set) addUnique([columns[set.id]!.name, columns[set.member]!.name]);
  for (const key of [table.primaryKey, ...table.uniqueKeys])
    if (key && !(set && key.columns.includes(columns[set.id]!.name)))
      addUnique(key.columns, key.nullsNotDistinct, undefined, !key.withoutOverlaps);
  for (const { parts, nullsNotDistinct, where } of table.indexes.filter((it) => it.unique))
    addUnique(
      parts.map(({ value }) => value),
      nullsNotDistinct,
      where,
    );

  const written = [
    ...table.checks.map((check) => ({ check, valueAt: undefined })),
    ...table.columns.flatMap(({ type }, valueAt) =>
      context.meanings.domainsOf(type).flatMap(({ checks }) => checks.map((check) => ({ check, valueAt }))),
    ),
  ].filter(({ check }) => !check.notEnforced);
  const checks = written.flatMap(({ check: { expression: sql }, valueAt }) => {
    const condition = sqlCondition(sql, columns, context.engine, valueAt);
    if (!condition) unchecked.push(`CHECK (${sql})`);
    return condition ? { ...condition, sql } : [];
  });
  return { table, key: nameKey(table), columns, positions, unique, checks, unchecked, set };
}
