import { didYouMean } from "@/lib/dbml/suggest";
import { indexBy } from "@/lib/engines/ddl/order";
import { InputError } from "@/lib/schema/diagnostics";
import { findTable } from "@/lib/schema/lookup";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";

function tableNamed(schema: Schema, name: string): Table {
  const table =
    findTable(schema, name) ??
    findTable(schema, nameKey(nameOfKey(name))) ??
    findTable(schema, nameKey({ name }));
  if (table) return table;
  const advice = didYouMean(name, schema.tables.map(nameKey));
  throw new InputError("unknown-table", `The schema has no table "${name}".${advice}`);
}

/** The named tables and all that they refer to, or without names every table. A partition's rows are its root's. */
export function tablesToFill(schema: Schema, names: readonly string[] | undefined): Table[] {
  const roots = schema.tables.filter(({ partitionOf }) => !partitionOf);
  if (!names) return roots;
  const active = schema.references.filter(({ inactive }) => !inactive);
  const referencesOf = indexBy(active, ({ from }) => [nameKey(from.table)]);
  const partitionsOf = indexBy(schema.tables, ({ partitionOf }) =>
    partitionOf ? [nameKey(partitionOf.parent)] : [],
  );
  const keys = new Set(names.map((name) => nameKey(tableNamed(schema, name))));
  for (const key of keys) {
    for (const { to } of referencesOf(key)) keys.add(nameKey(to.table));
    for (const partition of partitionsOf(key)) keys.add(nameKey(partition));
    const parent = findTable(schema, key)?.partitionOf?.parent;
    if (parent) keys.add(nameKey(parent));
  }
  return roots.filter((table) => keys.has(nameKey(table)));
}
