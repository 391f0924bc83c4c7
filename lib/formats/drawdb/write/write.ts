import { tableNodeId } from "@/lib/diagram/scene-types";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex, describeKey } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import type { Reference, ReferenceAction, Table } from "@/lib/schema/model";
import { freeName, nameKey, type QualifiedName } from "@/lib/schema/names";
import { describeEnd } from "@/lib/schema/elements";
import { withForeignKeysOnly } from "../../exchange/junctions";
import { FormatLosses, type Feature } from "../../exchange/losses";
import type { Writer } from "../../format";
import { DATABASES, GENERIC } from "../databases";
import { canvasOf, lookOf } from "./canvas";
import { compositeTypeOf } from "./composite-type";
import { checksByColumn, fieldOf, type Writing } from "./field";

const HOLDS: readonly Feature[] = [
  "NOT NULL",
  "defaults",
  "auto-increment",
  "unique columns",
  "composite unique keys",
  "indexes",
  "index names",
  "index expressions",
  "key names",
  "reference names",
  "referential actions",
  "checks",
  "table notes",
  "column notes",
  "groups",
  "sticky notes",
  "colours",
  "enums",
];

/** drawDB has no schemas, so of two things with one name, the one in a schema gets that in front. */
function namesOf(items: readonly QualifiedName[], fold: (name: string) => string, losses: FormatLosses) {
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const item of items.toSorted((a, b) => Number(Boolean(a.schema)) - Number(Boolean(b.schema)))) {
    const isTaken = (name: string) => taken.has(fold(name));
    const name = freeName(
      item.schema && isTaken(item.name) ? `${item.schema}_${item.name}` : item.name,
      isTaken,
    );
    if (name !== item.name)
      losses.lose("renamed", `${subjectOf(item)} is written as "${name}", since its name is taken.`);
    taken.add(fold(name));
    names.set(nameKey(item), name);
  }
  return (item: QualifiedName) => names.get(nameKey(item)) ?? item.name;
}

function contentsOf(table: Table, name: string, writing: Writing) {
  const { losses } = writing;
  const checks = checksByColumn(table, losses);
  const fields = table.columns.map((it, id) => ({
    id,
    ...fieldOf(it, table, writing),
    check: checks.get(it.name) ?? "",
  }));
  const { primaryKey } = table;
  if (primaryKey?.name) losses.lacks("names for primary keys", describeKey(table, primaryKey));
  if (fields.filter((it) => it.primary).some((it, at) => it.name !== primaryKey?.columns[at]))
    losses.gather(
      "reordered-key",
      "The primary keys of these are in the order of their columns",
      subjectOf(table),
    );
  const indices = table.indexes
    .filter(
      (it) =>
        it.parts.every(({ kind }) => kind === "column") ||
        losses.lacks("index expressions", describeIndex(table, it)),
    )
    .map((it, id) => ({
      id,
      name: it.name ?? `${name}_index_${id}`,
      // Without its WHERE, a unique index would refuse rows that are allowed.
      unique: Boolean(it.unique && !it.where),
      fields: it.parts.map(({ value }) => value),
    }));
  const uniqueConstraints = table.uniqueKeys
    .filter((it) => it.name || it.columns.length > 1 || primaryKey?.columns.includes(it.columns[0]!))
    .map((it, id) => ({ id, name: it.name ?? `${name}_unique_${id}`, fields: it.columns }));
  return { fields, comment: table.note ?? "", indices, uniqueConstraints };
}

const actionText = (action: ReferenceAction = "no action") => action[0]!.toUpperCase() + action.slice(1);

export const writeDrawdb: Writer = (source, { positions }) => {
  const losses = new FormatLosses("drawDB");
  const schema = withForeignKeysOnly(source, losses);
  const database = DATABASES.find(({ engine }) => engine === schema.engine) ?? GENERIC;
  const isPostgres = database.engine === "postgres";
  const tableName = namesOf(schema.tables, (it) => it, losses);
  const enumName = namesOf(schema.enums, (it) => it.toUpperCase(), losses);
  const writing = { database, meanings: new Meanings(schema), losses, enumName };

  const hasTypes = isPostgres || database === GENERIC;
  const types = schema.sqlObjects.map((it) => (hasTypes ? compositeTypeOf(it, writing) : undefined));
  const sqlObjects = schema.sqlObjects.filter((_, at) => !types[at]);
  losses.loseAllBut(isPostgres ? [...HOLDS, "inheritance"] : HOLDS, { ...schema, sqlObjects });
  if (!isPostgres)
    for (const it of schema.enums) losses.lacks("named enums outside PostgreSQL", subjectOf(it));

  const { boxes, notes, subjectAreas } = canvasOf(schema, positions, losses);
  const tables = schema.tables.map((table, id) => {
    const { x, y } = boxes.get(tableNodeId(nameKey(table)))!;
    const name = tableName(table);
    const inherits = isPostgres ? table.inherits?.map(tableName) : undefined;
    return { id, name, x, y, ...contentsOf(table, name, writing), ...lookOf(table), inherits };
  });
  const byKey = new Map(schema.tables.map((it, at) => [nameKey(it), tables[at]!]));
  const relationshipOf = ({ from, to, ...reference }: Reference, id: number) => {
    const [start, end] = [byKey.get(nameKey(from.table))!, byKey.get(nameKey(to.table))!];
    const fields = from.columns.map((name, at) => ({
      startFieldId: start.fields.findIndex((it) => it.name === name),
      endFieldId: end.fields.findIndex((it) => it.name === to.columns[at]),
    }));
    if (reference.color) losses.lacks("colours for relationships", describeEnd(from));
    return {
      id,
      name: reference.name ?? `fk_${start.name}_${from.columns[0]}_${end.name}`,
      startTableId: start.id,
      endTableId: end.id,
      ...fields[0],
      ...(fields.length > 1 && { fields }),
      cardinality: reference.cardinality.replaceAll("-", "_"),
      updateConstraint: actionText(reference.onUpdate),
      deleteConstraint: actionText(reference.onDelete),
      manyLabel: reference.settings?.drawdb_many_label,
    };
  };
  const diagram = {
    title: schema.name ?? "Untitled Diagram",
    database: database.id,
    tables,
    relationships: schema.references.map(relationshipOf),
    notes,
    subjectAreas,
    ...(hasTypes && { types: types.filter(Boolean) }),
    ...(isPostgres && {
      enums: schema.enums.map((it) => ({ name: enumName(it), values: it.values.map(({ name }) => name) })),
    }),
  };
  return {
    files: [{ name: "diagram.json", content: `${JSON.stringify(diagram, null, 2)}\n` }],
    diagnostics: losses.diagnostics,
  };
};
