import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Key, ReferenceEnd, Schema } from "@/lib/schema/model";
import { freeName, nameKey, type QualifiedName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";

/** Spaces around a cell's text are mostly slips, which the reader drops, so a TSV model can have no such names. */
export function withTrimmedNames(schema: Schema, losses: FormatLosses): Schema {
  const lose = (subject: string) =>
    losses.gather("trimmed-name", "These names lose the spaces around them, or are empty", subject);
  const trimmer = (items: readonly { name: string }[], describe: (name: string) => string) => {
    const taken = new Set(items.map(({ name }) => name));
    const trimmed = new Map<string, string>();
    for (const name of [...taken].filter((it) => it !== it.trim())) {
      trimmed.set(
        name,
        freeName(name.trim() || "_", (it) => taken.has(it)),
      );
      taken.add(trimmed.get(name)!);
      lose(describe(name));
    }
    return (name: string) => trimmed.get(name) ?? name;
  };
  const tableName = trimmer(schema.tables, (name) => `"${name}"`);
  const columnNames = new Map(
    schema.tables.map((it) => [nameKey(it), trimmer(it.columns, (name) => subjectOf(it, name))]),
  );
  const columnOf = (table: QualifiedName, name: string) => columnNames.get(nameKey(table))?.(name) ?? name;
  const endOf = ({ table, columns }: ReferenceEnd) => ({
    table: { ...table, name: tableName(table.name) },
    columns: columns.map((it) => columnOf(table, it)),
  });
  for (const it of schema.enums)
    if ([it, ...it.values].some(({ name }) => !name || name !== name.trim())) lose(subjectOf(it));

  const tables = schema.tables.map((table) => {
    const keyOf = (key: Key) => ({ ...key, columns: key.columns.map((it) => columnOf(table, it)) });
    return {
      ...table,
      name: tableName(table.name),
      columns: table.columns.map((it) => ({ ...it, name: columnOf(table, it.name) })),
      primaryKey: table.primaryKey && keyOf(table.primaryKey),
      uniqueKeys: table.uniqueKeys.map(keyOf),
      indexes: table.indexes.map((index) => ({
        ...index,
        parts: index.parts.map((it) => ({ ...it, value: columnOf(table, it.value) })),
      })),
    };
  });
  const enums = schema.enums.map((it) => ({ ...it, values: it.values.filter(({ name }) => name.trim()) }));
  const references = schema.references.map((it) => ({ ...it, from: endOf(it.from), to: endOf(it.to) }));
  return { ...schema, tables, enums, references };
}
