import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { indexBy } from "@/lib/engines/ddl/order";
import { describeEnd } from "@/lib/schema/elements";
import { nonEmpty } from "@/lib/schema/fields";
import { uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference, Schema, Table } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey } from "@/lib/schema/names";
import { printYaml } from "@/lib/structured/yaml";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import { verbatim } from "./jinja";
import { dbtNames } from "./write-names";
import { tableProperties, type Writing } from "./write-table";

const HOLDS: readonly Feature[] = [
  "schemas",
  "checks",
  "check names",
  "NOT NULL",
  "unique columns",
  "composite unique keys",
  "key names",
  "reference names",
  "reference notes",
  "enums",
  "table notes",
  "column notes",
  "notes on schemas",
  "indexes",
  "index names",
  "partial indexes",
  "index expressions",
];

/** A foreign key constraint makes its model depend on the other, and dbt refuses a cycle. */
function acyclicConstraints(): Writing["claimConstraint"] {
  const parents = new Map<string, string[]>();
  return ({ from, to }: Reference) => {
    const [child, parent] = [nameKey(from.table), nameKey(to.table)];
    const reached = new Set([parent]);
    for (const key of reached) for (const next of parents.get(key) ?? []) reached.add(next);
    if (!reached.has(child)) parents.set(child, [...(parents.get(child) ?? []), parent]);
    return !reached.has(child);
  };
}

function modelOf(table: Table, writing: Writing) {
  const { name, version } = writing.nameOf(table);
  const { description, meta, ...rest } = tableProperties(table, writing);
  const hasContract = table.settings?.dbt_contract === "enforced";
  const isDefault = table.name === name || (version && table.name === `${name}_v${version}`);
  const config = {
    schema: table.schema && verbatim(table.schema),
    alias: isDefault ? undefined : verbatim(table.name),
    materialized: table.settings?.dbt_materialized,
    contract: hasContract ? { enforced: true } : undefined,
    meta,
  };
  return { description, config: Object.values(config).some(Boolean) ? config : undefined, ...rest };
}

function modelsOf(tables: readonly Table[], writing: Writing): object[] {
  const versionsOf = indexBy(tables, (it) => (writing.nameOf(it).version ? [writing.nameOf(it).name] : []));
  const numberOf = (table: Table | undefined) => table && Number(writing.nameOf(table).version);
  return tables.flatMap((table): object | [] => {
    const { name, version } = writing.nameOf(table);
    if (!version) return { name, ...modelOf(table, writing) };
    const versions = versionsOf(name);
    if (versions[0] !== table) return [];
    return {
      name,
      latest_version: numberOf(versions.find((it) => it.name === name)),
      versions: versions.map((it) => ({ v: numberOf(it), ...modelOf(it, writing) })),
    };
  });
}

export function writeDbt(schema: Schema, { options }: WriteOptions): WriteResult {
  const losses = new FormatLosses("dbt");
  losses.loseAllBut(HOLDS, schema);
  for (const table of schema.tables)
    for (const index of table.indexes)
      if (uniqueColumnLists([], [index]).length === 0) losses.lacks("indexes", describeIndex(table, index));
  const used = new Set(schema.tables.flatMap(({ columns }) => columns.map(({ type }) => type.name)));
  for (const it of schema.enums)
    if (!used.has(it.name)) losses.lacks("enums apart from columns", subjectOf(it));

  const names = dbtNames(schema.tables, options.resource === "sources");
  const references = schema.references.filter(({ inactive, from, to }) => {
    if (inactive) return losses.lacks("inactive references", describeEnd(from));
    if (describeEnd(from) === describeEnd(to))
      return losses.lacks("references from columns to themselves", describeEnd(from));
    if (from.columns.length !== to.columns.length)
      return losses.lacks("references with uneven ends", describeEnd(from));
    return names.has(nameKey(to.table)) || losses.lacks("references to unknown tables", describeEnd(from));
  });
  const writing: Writing = {
    losses,
    meanings: new Meanings(schema),
    nestsArguments: options["test-arguments"] === "nested",
    nameOf: (table) => names.get(nameKey(table))!,
    referencesFrom: indexBy(references, ({ from }) => [nameKey(from.table)]),
    claimConstraint: acyclicConstraints(),
  };

  const ofSource = indexBy(schema.tables, (it) => [writing.nameOf(it).source ?? ""]);
  const notes = new Map(schema.namespaces.map(({ name, note }) => [name, note]));
  const unwritten = new Set(schema.namespaces.filter(({ note }) => note).map(({ name }) => name));
  const sources = [...new Set(schema.tables.flatMap((it) => writing.nameOf(it).source ?? []))].map((name) => {
    const own = ofSource(name)[0]!.schema ?? DEFAULT_SCHEMA;
    const note = notes.get(own);
    unwritten.delete(own);
    const tables = ofSource(name).map((table) => {
      const { name } = writing.nameOf(table);
      const identifier = name === table.name ? undefined : verbatim(table.name);
      return { name, identifier, ...tableProperties(table, writing) };
    });
    return {
      name,
      schema: own === name ? undefined : verbatim(own),
      description: note && verbatim(note),
      tables,
    };
  });
  for (const name of unwritten) losses.lacks("notes on the schemas of models", `"${name}"`);

  const ofKind = indexBy(ofSource(""), ({ settings }) => [
    /^(?:seed|snapshot)$/.exec(settings?.dbt_resource ?? "")?.[0] ?? "model",
  ]);
  const [models, seeds, snapshots] = ["model", "seed", "snapshot"].map((kind) =>
    nonEmpty(modelsOf(ofKind(kind), writing)),
  );
  const content = printYaml({ version: 2, sources: nonEmpty(sources), models, seeds, snapshots });
  return { files: [{ name: "schema.yml", content }], diagnostics: losses.diagnostics };
}
