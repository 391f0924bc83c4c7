/** What DBML's `-` and `<>` imply, and Prisma needs to have spelled out. */
import { junctionOf } from "@/lib/schema/junction";
import type { Reference, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import type { Context } from "./context";
import { referenceLabel, sameColumns } from "./relations";

function keysOf({ primaryKey, uniqueKeys, indexes }: Table): (readonly string[])[] {
  return [
    ...[primaryKey ?? [], uniqueKeys].flat().map((key) => key.columns),
    ...indexes.filter((it) => it.unique && !it.where).map(({ parts }) => parts.map((part) => part.value)),
  ];
}

export function withImpliedKeys(schema: Schema, context: Context): Schema {
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  const makeUnique = ({ table: name, columns }: ReferenceEnd, reference: Reference) => {
    const table = tables.get(nameKey(name))!;
    if (keysOf(table).some((key) => sameColumns(key, columns))) return;
    tables.set(nameKey(name), { ...table, uniqueKeys: [...table.uniqueKeys, { columns }] });
    const label = `"${nameKey(name)}" (${columns.join(", ")})`;
    context.report(
      "info",
      "unique-added",
      `A unique key on ${label} is added for ${referenceLabel(reference)}.`,
    );
  };
  const references = schema.references.flatMap((reference) => {
    const [from, to] = [reference.from, reference.to].map((end) => tables.get(nameKey(end.table)));
    if (!from || !to || reference.inactive) return reference;
    const isOneToOne = reference.cardinality === "one-to-one";
    const includesKey = keysOf(to).some((key) =>
      key.every((column) => reference.to.columns.includes(column)),
    );
    if (isOneToOne) makeUnique(reference.from, reference);
    if (isOneToOne || includesKey) makeUnique(reference.to, reference);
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
  const columnsOf = ({ table, columns }: ReferenceEnd) =>
    columns
      .flatMap((name) => tables.get(nameKey(table))!.columns.find((column) => column.name === name) ?? [])
      .map(({ name, type }) => ({ name, type: provider.storedType(type) }));
  return junctionOf(reference, { freeName, isTaken: (name) => tables.has(nameKey(name)), columnsOf });
}
