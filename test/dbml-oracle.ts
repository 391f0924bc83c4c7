/** `@dbml/core`, as the judge of what is valid DBML and of what it means. */
import { Parser } from "@dbml/core";
import type { Schema } from "@/lib/schema/model";

/** Throws, with `@dbml/core`'s own messages, unless it accepts the text. */
export function parseWithOracle(text: string) {
  try {
    return new Parser().parse(text, "dbmlv2");
  } catch (error) {
    const faults = error.diags?.map(({ message, location }) => `line ${location?.start.line}: ${message}`);
    throw new Error(`@dbml/core refuses this text: ${faults?.join("; ") ?? error}\n${text.slice(0, 4000)}`, {
      cause: error,
    });
  }
}

const fact = (...parts) => JSON.stringify(parts.map((part) => part || null));
const path = (schema, name) => `${schema || "public"}.${name}`;
const bareType = (type) => type.replace(/["'\s]/g, "").replace(/^public\./, "");
const customs = (entries) =>
  entries
    .map(([key, value]) => `${key.toLowerCase()}=${value}`)
    .sort()
    .join();
const sorted = (facts) => [...new Set(facts)].sort();

function defaultOf({ kind, value }) {
  if (kind === "number") return `number ${Number(value)}`;
  return `${kind === "null" ? "boolean" : kind} ${value}`;
}

function referenceFact(from, to, cardinality, { name, onDelete, onUpdate, inactive, color }, note) {
  const ends = cardinality === "many-to-many" ? [from, to].sort() : [from, to];
  return fact(
    "ref",
    ...ends,
    cardinality,
    name,
    onDelete?.toLowerCase(),
    onUpdate?.toLowerCase(),
    inactive,
    color,
    note,
  );
}

function oracleTable(table) {
  const name = path(table.schema.name, table.name);
  const metadata = (element) =>
    customs(Object.entries(element.metadata ?? {}).map(([key, { value }]) => [key, value]));
  const primaryKey =
    table.indexes.find((index) => index.pk)?.columns.map((column) => column.value) ??
    table.fields.filter((field) => field.pk).map((field) => field.name);
  return [
    fact(
      "table",
      name,
      table.alias,
      table.note,
      table.headerColor,
      metadata(table),
      primaryKey.toSorted().join(),
    ),
    ...table.fields.flatMap((field, at) => [
      fact(
        "column",
        name,
        at,
        field.name,
        bareType(
          field.type.schemaName && !field.type.originalTypeName
            ? path(field.type.schemaName, field.type.type_name)
            : field.type.type_name,
        ),
        field.not_null || primaryKey.includes(field.name),
        field.unique,
        field.increment,
        field.dbdefault && defaultOf({ kind: field.dbdefault.type, value: field.dbdefault.value }),
        field.note,
        metadata(field),
      ),
      ...field.checks.map((check) => fact("check", name, null, check.expression)),
    ]),
    ...table.indexes
      .filter((index) => !index.pk)
      .map((index) => {
        const parts = index.columns.map((column) =>
          fact(column.type, column.value, column.sortOrder === "desc"),
        );
        return fact("index", name, index.name, parts, index.unique, index.type?.toLowerCase(), index.note);
      }),
    ...table.checks.map((check) => fact("check", name, check.name, check.expression)),
  ];
}

function oracleReference(ref) {
  const isMany = (end) => end.relation.endsWith("*");
  const [from, to] = isMany(ref.endpoints[0]) ? ref.endpoints : ref.endpoints.toReversed();
  const cardinality = isMany(to) ? "many-to-many" : isMany(from) ? "many-to-one" : "one-to-one";
  const end = ({ fields, relation }) =>
    fact(
      path(fields[0].table.schema.name, fields[0].table.name),
      fields.map((field) => field.name),
      relation.startsWith("0"),
    );
  return referenceFact(end(from), end(to), cardinality, ref, ref.note?.value ?? ref.note);
}

/** What `@dbml/core` finds in the text, as a sorted list to compare with {@link schemaFacts}. */
export function oracleFacts(text: string): string[] {
  const database = parseWithOracle(text);
  return sorted([
    ...database.notes.map((note) => fact("note", note.name, note.content, note.color)),
    ...database.schemas.flatMap((schema) => [
      ...schema.tables.flatMap(oracleTable),
      ...schema.refs.map(oracleReference),
      ...schema.enums.map(({ name, values }) =>
        fact(
          "enum",
          path(schema.name, name),
          values.map((value) => fact(value.name, value.note)),
        ),
      ),
      ...schema.tableGroups.map(({ name, tables, note, color }) =>
        fact(
          "group",
          name,
          tables.map((table) => path(table.schema.name, table.name)),
          note,
          color,
        ),
      ),
    ]),
  ]);
}

function schemaTable(table) {
  const name = path(table.schema, table.name);
  const settings = (element) => customs(Object.entries(element.settings ?? {}));
  return [
    fact(
      "table",
      name,
      table.alias,
      table.note,
      table.color,
      settings(table),
      table.primaryKey?.columns.toSorted().join(),
    ),
    ...table.columns.map((column, at) =>
      fact(
        "column",
        name,
        at,
        column.name,
        bareType(column.type.spelling),
        column.notNull,
        table.uniqueKeys.some((key) => key.columns.length === 1 && key.columns[0] === column.name),
        Boolean(column.identity),
        column.default && defaultOf(column.default),
        column.note,
        settings(column),
      ),
    ),
    ...table.indexes.map((index) => {
      const parts = index.parts.map((part) => fact(part.kind, part.value, part.descending));
      return fact("index", name, index.name, parts, index.unique, index.method, index.note);
    }),
    ...table.checks.map((check) => fact("check", name, check.name, check.expression)),
  ];
}

export function schemaFacts(schema: Schema): string[] {
  const end = ({ table, columns, optional }) => fact(path(table.schema, table.name), columns, optional);
  return sorted([
    ...schema.stickyNotes.map((note) => fact("note", note.name, note.text, note.color)),
    ...schema.tables.flatMap(schemaTable),
    ...schema.references.map((ref) =>
      referenceFact(end(ref.from), end(ref.to), ref.cardinality, ref, ref.note),
    ),
    ...schema.enums.map((item) =>
      fact(
        "enum",
        path(item.schema, item.name),
        item.values.map((value) => fact(value.name, value.note)),
      ),
    ),
    ...schema.groups.map(({ name, tables, note, color }) =>
      fact(
        "group",
        name,
        tables.map((table) => path(table.schema, table.name)),
        note,
        color,
      ),
    ),
  ]);
}
