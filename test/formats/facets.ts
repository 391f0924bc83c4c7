/** A schema as lists of facts, one list for each thing that a format may keep or lose. */
import { Meanings } from "@/lib/engines/ddl/meanings";
import { referenceKey } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";

const ofTables = (facts) => (schema) =>
  schema.tables.flatMap((table) => facts(table, schema).map((fact) => `${nameKey(table)}: ${fact}`));
const ofColumns = (fact) =>
  ofTables((table, schema) =>
    table.columns.flatMap((it) =>
      fact(it, schema) ? `${it.name}: ${JSON.stringify(fact(it, schema))}` : [],
    ),
  );
const ofReferences = (fact) => (schema) =>
  schema.references.flatMap((it) => (fact(it) ? `${referenceKey(it)}: ${fact(it)}` : []));
const partsOf = ({ parts }) => parts.map(({ value }) => value);
const action = (it) => (it === "no action" ? undefined : it);

export const FACETS = {
  tables: ({ tables }) => tables.map(nameKey),
  columns: ofTables(({ columns }) => [columns.map(({ name }) => name).join(", ")]),
  /** What a type holds, however it is spelled. */
  types: ofColumns(({ type }, schema) => new Meanings(schema).of(type)),
  notNull: ofColumns(({ notNull }) => notNull),
  defaults: ofColumns((it) => it.default && `${it.default.kind} ${it.default.value}`),
  identities: ofColumns(({ identity }) => Boolean(identity)),
  primaryKeys: ofTables(({ primaryKey }) => (primaryKey ? [primaryKey.columns.join()] : [])),
  /** Many formats do not tell a unique constraint from a unique index. */
  uniqueness: ofTables(({ uniqueKeys, indexes }) => [
    ...uniqueKeys.map(({ columns }) => columns.join()),
    ...indexes.filter(({ unique }) => unique).map((it) => partsOf(it).join()),
  ]),
  indexes: ofTables(({ indexes }) => indexes.filter(({ unique }) => !unique).map((it) => partsOf(it).join())),
  checks: ofTables(({ checks }) => checks.map(({ expression }) => expression)),
  references: ({ references }) => references.map(referenceKey),
  cardinalities: ofReferences(({ cardinality }) => cardinality),
  actions: ofReferences(
    (it) => (action(it.onDelete) ?? action(it.onUpdate)) && [it.onDelete, it.onUpdate].map(action).join(),
  ),
  tableNotes: ofTables(({ note }) => (note ? [note] : [])),
  columnNotes: ofColumns(({ note }) => note),
};

export const factsOf = (schema, facet) => FACETS[facet](schema).sort();
