import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import { nonEmpty } from "@/lib/schema/fields";
import type { Reference, Schema, View } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, type QualifiedName } from "@/lib/schema/names";
import { printYaml } from "@/lib/structured/yaml";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import { defaultSchemaOf } from "./conventions";
import { sequenceData } from "./sequences";
import { tableData, type Writing } from "./write-table";

const HOLDS: Feature[] = [
  "views",
  "sequences",
  "schemas",
  "checks",
  "collations",
  "index methods",
  "deferrable constraints",
  "included columns",
  "NOT NULL",
  "defaults",
  "auto-increment",
  "unique columns",
  "composite unique keys",
  "indexes",
  "partial indexes",
  "index expressions",
  "index names",
  "key names",
  "reference names",
  "check names",
  "referential actions",
  "enums",
  "table notes",
  "column notes",
  "project notes",
  "reference notes",
  "notes on keys and indexes",
  "notes on schemas",
  "groups",
];

function viewData(view: View, { losses }: Writing) {
  if (view.options ?? view.indexes) losses.lacks("options or indexes for views", subjectOf(view));
  const notes = new Map(Object.entries(view.columnNotes ?? {}));
  const columns = [...(view.columns ?? notes.keys())].map(
    (name, at) => [name, { name, description: notes.get(name), sequence: at + 1 }] as const,
  );
  const metadata = { materialized: view.materialized, names_columns: view.columns && true };
  return {
    definition: view.query,
    columns: Object.fromEntries(columns),
    metadata: (view.materialized ?? view.columns) && metadata,
  };
}

function referencesByTable({ tables, references }: Schema, losses: FormatLosses): Map<string, Reference[]> {
  const held = new Map(tables.map((it): [string, Reference[]] => [nameKey(it), []]));
  const seen = new Set<string>();
  for (const it of references)
    if (it.inactive) losses.lacks("inactive references", describeEnd(it.from));
    else if (describeEnd(it.from) === describeEnd(it.to))
      losses.lacks("references from a column to itself", describeEnd(it.from));
    else if (it.from.columns.length !== it.to.columns.length)
      losses.lacks("references whose ends differ in length", describeEnd(it.from));
    else if (!held.has(nameKey(it.to.table)))
      losses.lacks("references to tables outside it", describeEnd(it.from));
    else if (seen.has(referenceKey(it)))
      losses.lacks("second references between the same columns", describeEnd(it.from));
    else {
      seen.add(referenceKey(it));
      held.get(nameKey(it.from.table))?.push(it);
    }
  return held;
}

function write(
  source: Schema,
  { options }: WriteOptions,
  name: string,
  print: (data: object) => string,
): WriteResult {
  const { engine } = source;
  const losses = new FormatLosses("RelSpec");
  losses.loseAllBut(HOLDS, source);
  for (const table of source.tables)
    if ([table.primaryKey, ...table.uniqueKeys].some((it) => it?.include))
      losses.lacks("included columns in keys", subjectOf(table));
  const isSnakeCase = options["constraint-types"] === "snake-case";
  const writing = { engine, losses, meanings: new Meanings(source), isSnakeCase };
  const references = referencesByTable(source, losses);

  type List = "tables" | "views" | "sequences" | "enums";
  const schemas = new Map<string, Record<List, object[]> & { description?: string }>();
  const schemaNamed = (schema: string) =>
    schemas.get(schema) ??
    schemas.set(schema, { tables: [], views: [], sequences: [], enums: [] }).get(schema)!;
  const add = (list: List, it: QualifiedName, description: string | undefined, fields: object) => {
    const schema = it.schema ?? defaultSchemaOf(engine);
    schemaNamed(schema)[list].push({ name: it.name, schema, description, ...fields });
  };
  for (const it of source.tables)
    add("tables", it, it.note, tableData(it, references.get(nameKey(it))!, writing));
  for (const it of source.views) add("views", it, it.note, viewData(it, writing));
  for (const it of source.sequences) add("sequences", it, it.note, sequenceData(it, losses));
  for (const it of source.enums)
    add("enums", it, undefined, { values: it.values.map((value) => value.name) });
  for (const it of source.namespaces)
    schemaNamed(it.name === DEFAULT_SCHEMA ? defaultSchemaOf(engine) : it.name).description = it.note;

  const database = {
    name: source.name ?? "",
    description: source.note,
    comment: source.settings?.relspec_comment,
    database_type: engine === "postgres" ? "postgresql" : engine,
    database_version: source.settings?.relspec_database_version,
    source_format: "crowfoot",
    schemas: Array.from(schemas, ([name, { description, enums, ...lists }]) => ({
      name,
      description,
      ...lists,
      enums: nonEmpty(enums),
    })),
    domains: nonEmpty(source.groups)?.map(({ name, note, tables }) => ({
      name,
      description: note,
      tables: tables.map((it) => ({
        table_name: it.name,
        schema_name: it.schema ?? defaultSchemaOf(engine),
      })),
    })),
  };
  return { files: [{ name, content: print(database) }], diagnostics: losses.diagnostics };
}

export const writeRelspecJson = (schema: Schema, options: WriteOptions) =>
  write(schema, options, "schema.json", (data) => `${JSON.stringify(data, null, 2)}\n`);
export const writeRelspecYaml = (schema: Schema, options: WriteOptions) =>
  write(schema, options, "schema.yaml", printYaml);
