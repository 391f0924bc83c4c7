/** What DBML's `-` and `<>` imply, and Prisma needs to have spelled out. */
import type { Column, Reference, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { freeName, nameKey, qualifiedName } from "@/lib/schema/names";
import type { Context } from "./context";
import { referenceLabel, sameColumns } from "./relations";

function isUnique({ primaryKey, uniqueKeys, indexes }: Table, columns: readonly string[]): boolean {
  return (
    [primaryKey, ...uniqueKeys].some((key) => key && sameColumns(key.columns, columns)) ||
    indexes.some(
      ({ unique, where, parts }) =>
        unique &&
        !where &&
        sameColumns(
          parts.map((part) => part.value),
          columns,
        ),
    )
  );
}

export function withImpliedKeys(schema: Schema, context: Context): Schema {
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  const references = schema.references.flatMap((reference) => {
    const [from, to] = [reference.from, reference.to].map((end) => tables.get(nameKey(end.table)));
    if (!from || !to || reference.inactive) return reference;
    const { columns } = reference.from;
    if (reference.cardinality === "one-to-one" && !isUnique(from, columns)) {
      tables.set(nameKey(from), { ...from, uniqueKeys: [...from.uniqueKeys, { columns }] });
      context.report(
        "info",
        "unique-added",
        `A unique key is added for ${referenceLabel(reference)}, which is one-to-one.`,
      );
    }
    if (reference.cardinality !== "many-to-many") return reference;
    if (isPlainId(from, reference.from, context) && isPlainId(to, reference.to, context)) {
      context.report(
        "info",
        "join-table",
        `Prisma keeps a join table of its own for ${referenceLabel(reference)}.`,
      );
      return reference;
    }
    const join = joinTable(reference, tables, context);
    tables.set(nameKey(join.table), join.table);
    context.report(
      "info",
      "join-table",
      `The table "${nameKey(join.table)}" is added for ${referenceLabel(reference)}.`,
    );
    return join.references;
  });
  return { ...schema, tables: [...tables.values()], references };
}

/** Prisma keeps a join table by itself only between two models that each have one `@id` field. */
function isPlainId(table: Table, { columns }: ReferenceEnd, { provider }: Context): boolean {
  const column = table.columns.find(({ name }) => name === columns[0]);
  if (!column || columns.length > 1 || !sameColumns(table.primaryKey?.columns ?? [], columns)) return false;
  const type = provider.fieldType(column.type);
  return type.kind !== "unsupported" && !type.list && provider.canIndex(type);
}

function joinTable(reference: Reference, tables: ReadonlyMap<string, Table>, { provider }: Context) {
  const { from, to, onDelete, onUpdate } = reference;
  const { schema } = from.table;
  const isTaken = (name: string) => tables.has(nameKey(qualifiedName(schema, name)));
  const name = qualifiedName(schema, freeName(`${from.table.name}_${to.table.name}`, isTaken));
  const columns: Column[] = [];
  const references = [from, to].map((end): Reference => {
    const source = tables.get(nameKey(end.table))!.columns;
    const own = end.columns.flatMap((column) => {
      const type = source.find((it) => it.name === column)?.type;
      if (!type) return [];
      const name = freeName(`${end.table.name}_${column}`, (it) =>
        columns.some((other) => other.name === it),
      );
      columns.push({ name, type: provider.storedType(type), notNull: true });
      return name;
    });
    return { from: { table: name, columns: own }, to: end, cardinality: "many-to-one", onDelete, onUpdate };
  });
  const primaryKey = { columns: columns.map((column) => column.name) };
  const table: Table = { ...name, columns, primaryKey, uniqueKeys: [], indexes: [], checks: [] };
  return { table, references };
}
