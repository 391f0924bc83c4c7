/** A schema as the entities and edges of dbdense, from which both its files are printed. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { quoteLiteral, quoteName } from "@/lib/engines/postgres/quote";
import { describeEnd } from "@/lib/schema/elements";
import { flag, nonEmpty } from "@/lib/schema/fields";
import { junctionOf } from "@/lib/schema/junction";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import { findColumn, findTable } from "@/lib/schema/lookup";
import type { Column, Reference, Schema, Table, View } from "@/lib/schema/model";
import { freeName, nameKey, type QualifiedName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";
import { TYPE_SETTING, usualName, type AccessPath, type Edge, type Entity, type Field } from "./contract";
import { foreignKeysOf } from "./foreign-keys";
import { annotationOf } from "./value-list";

export function entitiesOf(source: Schema, losses: FormatLosses): { entities: Entity[]; edges: Edge[] } {
  const schema = withJunctions(source, losses);
  const meanings = new Meanings(schema);
  const linked = new Set(
    schema.references
      .flatMap(({ from, to }) => [from, to])
      .flatMap(({ table, columns }) => columns.map((column) => subjectOf(table, column))),
  );
  const tables = schema.tables.map((table) => ({
    name: entityName(table),
    type: typeOf(table),
    description: table.note,
    fields: nested(
      table.columns.map((column) => fieldOf(column, table, meanings)),
      typeOf(table) === "collection",
      ({ name, is_pk }) => Boolean(is_pk) || linked.has(subjectOf(table, name)),
    ),
    access_paths: nonEmpty(accessPathsOf(table, losses)),
  }));
  const views = schema.views.filter((view) => !findTable(schema, nameKey(view))).map(viewEntity);
  return {
    entities: [...tables, ...views],
    edges: allEdgesOf(schema, losses),
  };
}

const typeOf = ({ settings, columns }: Table) =>
  settings?.[TYPE_SETTING] ??
  (columns.some(({ name, type }) => name === "_id" && type.name === "objectId") ? "collection" : "table");

const entityName = (table: Table) =>
  typeOf(table) === "collection" && !table.schema ? table.name : nameKey(table);

function withJunctions(schema: Schema, losses: FormatLosses): Schema {
  const tables = [...schema.tables];
  const taken = new Set([...tables, ...schema.views].map(nameKey));
  const references = schema.references.flatMap((reference) => {
    if (reference.cardinality !== "many-to-many" || reference.inactive) return reference;
    const junction = junctionOf(reference, {
      freeName,
      isTaken: (name) => taken.has(nameKey(name)),
      columnsOf: ({ table, columns }) =>
        columns.flatMap((name) => findColumn(schema, nameKey(table), name) ?? []),
    });
    tables.push(junction.table);
    taken.add(nameKey(junction.table));
    losses.gather("junction-table", "Many-to-many references become tables", subjectOf(junction.table));
    return junction.references;
  });
  return { ...schema, tables, references };
}

function fieldOf(column: Column, table: Table, meanings: Meanings): Field {
  const type = meanings.domainsOf(column.type).at(-1)?.type ?? column.type;
  const own = meanings.ownType({ ...type, dimensions: 0 });
  const { description, values } =
    own && "values" in own
      ? { description: column.note, values: own.values.map(({ name }) => name) }
      : annotationOf(column.note);
  return {
    name: column.name,
    type: type.spelling,
    is_pk: flag(table.primaryKey?.columns.includes(column.name)),
    not_null: column.notNull,
    default: defaultOf(column, table),
    description,
    values,
  };
}

function defaultOf({ name, identity, default: given }: Column, table: QualifiedName): string | undefined {
  if (given) return given.kind === "string" ? quoteLiteral(given.value) : given.value;
  const sequence = quoteName({ schema: table.schema, name: usualName(table, [name], "seq") });
  return identity && `nextval(${quoteLiteral(sequence)}::regclass)`;
}

/** `a.b` goes under the `a` before it, which a collection may lack. An edge or a key can only name a field at the top. */
function nested(
  fields: readonly Field[],
  isCollection: boolean,
  staysAtTop: (field: Field) => boolean,
): Field[] {
  const top: Field[] = [];
  const names = new Set(fields.map(({ name }) => name));
  for (const field of fields) {
    const mayNest = field.name.includes(".") && !staysAtTop(field);
    const head = field.name.split(".")[0]!;
    if (mayNest && isCollection && head && !names.has(head)) {
      names.add(head);
      top.push({ name: head, type: "object" });
    }
    const prefix = `${top.at(-1)?.name}.`;
    if (mayNest && top.length > 0 && field.name.startsWith(prefix) && field.name !== prefix)
      (top.at(-1)!.subfields ??= []).push({ ...field, name: field.name.slice(prefix.length) });
    else top.push(field);
  }
  return top;
}

function accessPathsOf(table: Table, losses: FormatLosses): AccessPath[] {
  const keys = table.uniqueKeys.map(({ name, columns }) => ({
    name: name ?? usualName(table, columns, "key"),
    columns,
    is_unique: true,
  }));
  const indexes = table.indexes.flatMap((index) => {
    if (index.parts.some(({ kind }) => kind === "expression"))
      return losses.lacks("indexes on expressions", describeIndex(table, index)) ?? [];
    const columns = index.parts.map(({ value }) => value);
    // Without its condition, a unique index would claim too much.
    return {
      name: index.name ?? usualName(table, columns, "idx"),
      columns,
      is_unique: Boolean(index.unique && !index.where),
    };
  });
  return [...keys, ...indexes];
}

function viewEntity(view: View): Entity {
  const notes = new Map(Object.entries(view.columnNotes ?? {}));
  return {
    name: nameKey(view),
    type: view.materialized ? "materialized_view" : "view",
    description: view.note,
    fields: [...(view.columns ?? notes.keys())].map((name) => ({ name, ...annotationOf(notes.get(name)) })),
  };
}

/** The file does not say which edges belong together, so only the target's keys can tell a reader. */
function allEdgesOf(schema: Schema, losses: FormatLosses): Edge[] {
  const written = schema.references.map((it) => edgesOf(it, schema, losses));
  const tables = new Map(schema.tables.map((it) => [entityName(it), it]));
  const keys = foreignKeysOf(written.flat(), (entity) => tables.get(entity));
  for (const [at, edges] of written.entries()) {
    const found = (edges[0] && keys.get(edges[0])) ?? [];
    if (found.length !== edges.length || found.some((edge) => !edges.includes(edge)))
      losses.gather(
        "split-reference",
        "The edges of these references do not show which belong together",
        describeEnd(schema.references[at]!.from),
      );
  }
  // By itself, an edge from a field to the same field says nothing.
  const isLoop = (it: Edge) => it.from_entity === it.to_entity && it.from_field === it.to_field;
  const idle = new Set([...keys.values()].filter((key) => key.every(isLoop)).flat());
  return written.flat().filter((edge) => !idle.has(edge));
}

function edgesOf(
  { from, to, cardinality, inactive, settings }: Reference,
  schema: Schema,
  losses: FormatLosses,
): Edge[] {
  const [child, parent] = [findTable(schema, nameKey(from.table)), findTable(schema, nameKey(to.table))];
  if (!child || !parent) return [];
  const uniqueIn = (table: Table) =>
    uniqueColumnLists([table.primaryKey, ...table.uniqueKeys], table.indexes);
  if (cardinality !== (areUnique(from.columns, uniqueIn(child)) ? "one-to-one" : "many-to-one"))
    losses.lacks("cardinalities but those that keys imply", describeEnd(from));
  return from.columns.map((column, at) => ({
    from_entity: entityName(child),
    from_field: column,
    to_entity: entityName(parent),
    to_field: to.columns[at]!,
    type: inactive ? "inferred_ref" : (settings?.[TYPE_SETTING] ?? "foreign_key"),
  }));
}
