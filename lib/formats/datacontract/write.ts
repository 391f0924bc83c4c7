import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { indexBy } from "@/lib/engines/ddl/order";
import { describeEnd } from "@/lib/schema/elements";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import { flag } from "@/lib/schema/fields";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Reference, Schema, Table } from "@/lib/schema/model";
import { freeName, nameKey, type QualifiedName } from "@/lib/schema/names";
import { printYaml } from "@/lib/structured/yaml";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import { fieldType } from "./field-type";
import { Notes } from "./notes";

const HOLDS: readonly Feature[] = [
  "NOT NULL",
  "unique columns",
  "enums",
  "table notes",
  "column notes",
  "project notes",
  "notes on enums",
  "sticky notes",
  "indexes",
  "partial indexes",
  "index expressions",
];

/** The keys of models and definitions have only letters, digits, `_` and `-`, and no schema. */
function keysOf(items: readonly QualifiedName[]): Map<string, string> {
  const named = indexBy(items, ({ name }) => [name]);
  const taken = new Set<string>();
  return new Map(
    items.map((it) => {
      const full = it.schema && named(it.name).length > 1 ? `${it.schema}_${it.name}` : it.name;
      const key = freeName(full.replace(/[^\w-]+/g, "_") || "_", (name) => taken.has(name));
      taken.add(key);
      return [nameKey(it), key];
    }),
  );
}

function exampleOf({ default: given }: Column): unknown[] | undefined {
  if (given?.kind === "string") return [given.value];
  if (given?.kind === "boolean") return [given.value === "true"];
  if (given?.kind !== "number") return undefined;
  return [Math.abs(Number(given.value)) <= Number.MAX_SAFE_INTEGER ? Number(given.value) : given.value];
}

const merged = (...parts: unknown[]) => {
  const entries = parts.flatMap((it) => Object.entries(it ?? {}));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

export function writeDataContract(schema: Schema, { options }: WriteOptions): WriteResult {
  const losses = new FormatLosses("a data contract");
  losses.loseAllBut(HOLDS, schema);
  const notes = new Notes(options["notes-as"], losses);
  const meanings = new Meanings(schema);
  const [modelKeys, enumKeys] = [keysOf(schema.tables), keysOf(schema.enums)];
  const referencesFrom = indexBy(schema.references, ({ from }) => [nameKey(from.table)]);

  /** What each column refers to. */
  function targetsOf(references: readonly Reference[]): Map<string, string> {
    const targets = new Map<string, string>();
    for (const { from, to, cardinality, inactive } of references) {
      const model = modelKeys.get(nameKey(to.table));
      const lacks = (what: string) => losses.lacks(what, describeEnd(from));
      if (inactive) lacks("inactive references");
      else if (model === undefined) lacks("references to unknown tables");
      else if (cardinality === "many-to-many") lacks("many-to-many references");
      else if (from.columns.length !== to.columns.length) lacks("references with uneven ends");
      else if (from.columns.some((it) => targets.has(it))) lacks("second reference from a field");
      else {
        from.columns.forEach((it, at) => targets.set(it, `${model}.${to.columns[at]}`));
        if (from.columns.length > 1)
          losses.gather("split-reference", "These references are written field by field", describeEnd(from));
      }
    }
    return targets;
  }

  function typeOf(table: Table, { name, type }: Column) {
    const own = meanings.ownType(type);
    const definition = own && enumKeys.get(nameKey(own));
    const known = fieldType(meanings.of(type));
    if (!known)
      losses.gather("changed-type", "These become strings", `${subjectOf(table, name)} (${type.spelling})`);
    return { $ref: definition && `#/definitions/${definition}`, ...(known ?? { type: "string" }) };
  }

  function modelOf(table: Table) {
    const key = modelKeys.get(nameKey(table))!;
    if (key !== table.name)
      losses.gather("renamed-table", "These models have another name", `${subjectOf(table)} (${key})`);
    for (const index of table.indexes)
      if (uniqueColumnLists([], [index])[0]?.length !== 1)
        losses.lacks("indexes", describeIndex(table, index));
    const primary = table.primaryKey?.columns ?? [];
    const unique = uniqueColumnLists(table.uniqueKeys, table.indexes);
    const references = referencesFrom(nameKey(table));
    const targets = targetsOf(references);
    for (const { cardinality, inactive, from } of references)
      if (cardinality === "one-to-one" && !inactive && String(from.columns) !== String(primary))
        unique.push(from.columns);
    const fields = table.columns.map((column) => {
      const noted = notes.fieldsOf(column.note, "field", subjectOf(table, column.name));
      const field = {
        ...typeOf(table, column),
        required: column.notNull,
        primaryKey: flag(primary.length === 1 && primary[0] === column.name),
        unique: flag(areUnique([column.name], unique)),
        references: targets.get(column.name),
        examples: exampleOf(column),
        ...noted,
        config: merged(column.settings, noted.config),
      };
      return [column.name, field] as const;
    });
    const noted = notes.fieldsOf(table.note, "model", subjectOf(table));
    const model = {
      type: "table",
      title: nameKey(table) === key ? undefined : nameKey(table),
      ...noted,
      primaryKey: noted.primaryKey ?? (primary.length > 1 ? primary : undefined),
      config: merged(table.settings, noted.config),
      fields: Object.fromEntries(fields),
    };
    return [key, model] as const;
  }

  const enums = schema.enums.map((it) => {
    if (it.values.some(({ note }) => note)) losses.lacks("notes on enum values", subjectOf(it));
    const values = it.values.length > 0 ? [...new Set(it.values.map(({ name }) => name))] : undefined;
    const definition = { type: "string", enum: values, ...notes.fieldsOf(it.note, "field", subjectOf(it)) };
    return [enumKeys.get(nameKey(it))!, definition] as const;
  });
  const { info, sections } = notes.sectionsOf(schema.stickyNotes);
  const { definitions, ...others } = sections;
  const project = options["project-info"] !== "skip" && {
    title: schema.name ?? "Untitled",
    database_type: schema.engine && ENGINE_LABELS[schema.engine],
    ...notes.checked(Object.entries(schema.settings ?? {}), "info", "the project"),
    ...notes.fieldsOf(schema.note, "info", "the project"),
  };
  const content = printYaml({
    dataContractSpecification: "1.2.0",
    id: schema.name ?? "untitled",
    info: { title: "Untitled", version: "0.0.1", ...project, ...info },
    ...others,
    models: merged(Object.fromEntries(schema.tables.map(modelOf))),
    definitions: merged(Object.fromEntries(enums), definitions),
  });
  return { files: [{ name: "datacontract.yaml", content }], diagnostics: losses.diagnostics };
}
