import { isSerial } from "@/lib/diff/column-values";
import { listed } from "@/lib/engines/sql/words";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Column, Table } from "@/lib/schema/model";
import { freeName, nameKey, nameOfKey } from "@/lib/schema/names";
import { isForeignKey } from "@/lib/schema/reference-graph";
import { type LocalContext, type SchemaContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule, type Rule } from "../rule";

/** A partition has its parent's columns and keys, so what is wrong with them is said once, of the parent. */
export const isInPrimaryKey = ({ name }: Column, { primaryKey, partitionOf }: Table) =>
  !partitionOf && !!primaryKey?.columns.includes(name);

export const countKeyColumns = ({ schema }: SchemaContext) =>
  schema.tables.reduce((sum, it) => sum + (it.partitionOf ? 0 : (it.primaryKey?.columns.length ?? 0)), 0);

const isNumbered = (column: Column) =>
  !!column.identity ||
  isSerial(column) ||
  (column.default?.kind === "expression" && /\bnextval\b|\bnext value for\b/i.test(column.default.value));

function keyFix(table: Table, context: LocalContext): Fix {
  const key = nameKey(table);
  const id = table.columns.find(({ name }) => name.toLowerCase() === "id");
  if (id && !table.partitionBy)
    return {
      title: `Make "${id.name}" the primary key`,
      edits: [{ kind: "update-column", table: key, column: id.name, changes: { primaryKey: true } }],
    };
  const name = freeName("id", (it) => !!context.column(table, it));
  const changes = {
    type: context.engine === "sqlite" ? "integer" : "bigint",
    primaryKey: true,
    increment: true,
  };
  return {
    title: `Add the primary key "${name}"`,
    edits: [{ kind: "add-column", table: key, name, changes, before: table.columns[0]?.name }],
  };
}

/** The first column of each index that can find rows by it. */
const leadingColumns = ({ primaryKey, uniqueKeys, indexes }: Table) => [
  ...[primaryKey, ...uniqueKeys].map((key) => key?.columns[0]),
  ...indexes.map(({ parts: [first] }) => (first?.kind === "column" ? first.value : undefined)),
];

function danglingReferences({ schema, links }: SchemaContext): Fault[] {
  if (links.length === schema.references.length) return [];
  return schema.references
    .filter((it) => isForeignKey(it) && !findTable(schema, nameKey(it.to.table)))
    .map((reference) => {
      const element = { kind: "reference", key: referenceKey(reference) } as const;
      const target = nameKey(reference.to.table);
      return {
        element,
        message: `${describeEnd(reference.from)} refers to the table "${target}", which is not in the schema.`,
        context: { referenced_table: target },
        fixes: () => [{ title: "Delete the reference", edits: [{ kind: "delete", elements: [element] }] }],
      };
    });
}

export const KEY_RULES: readonly Rule[] = [
  defineRule({
    id: "missing_primary_key",
    function: "have_primary_key",
    title: "Table without a primary key",
    reason: "Without one, a row cannot be told from its duplicate, referred to or replicated.",
    category: "keys",
    level: "warn",
    parameters: {
      allow_unique_key: { kind: "flag", label: "A unique key of required columns will do", default: true },
    },
    checkTable(table, context, { allow_unique_key }) {
      if (table.primaryKey || table.partitionOf) return undefined;
      const isRequired = (name: string) => context.column(table, name)?.notNull;
      if (allow_unique_key && context.uniqueColumnLists(table).some((list) => list.every(isRequired)))
        return undefined;
      return {
        message: `"${nameKey(table)}" has no primary key.`,
        // A partitioned table's key must hold what it is partitioned by.
        fixes: () => (table.partitionBy ? [] : [keyFix(table, context)]),
      };
    },
  }),

  defineRule({
    id: "primary_key_datatype",
    title: "Primary key of another type",
    reason: "Keys of one type can be joined and passed around without a second look.",
    category: "keys",
    level: "off",
    parameters: {
      allowed_types: {
        kind: "texts",
        label: "Allowed types",
        default: ["bigint", "bigserial", "int", "integer", "serial", "int4", "int8", "uuid"],
      },
    },
    countChecks: countKeyColumns,
    checkColumn(column, table, _context, { allowed_types }) {
      if (!isInPrimaryKey(column, table)) return undefined;
      const { name, spelling, dimensions } = column.type;
      const spellings = (dimensions > 0 ? [spelling] : [name, spelling]).map((it) => it.toLowerCase());
      if (allowed_types.some((type) => spellings.includes(type.toLowerCase()))) return undefined;
      return {
        message: `The primary key "${nameKey(table)}.${column.name}" is ${spelling}. The allowed types are ${listed(allowed_types) || "none"}.`,
        context: { current_type: spelling, allowed_types },
      };
    },
  }),

  defineRule({
    id: "primary_key_auto_increment",
    title: "Primary key that is not auto-increment",
    reason: "Where the engine numbers every table's rows, no program has to.",
    category: "keys",
    level: "off",
    parameters: {
      require_auto_increment: { kind: "flag", label: "Require it, and not forbid it", default: true },
    },
    countChecks: countKeyColumns,
    checkColumn(column, table, context, { require_auto_increment: wanted }) {
      if (!isInPrimaryKey(column, table) || isNumbered(column) === wanted) return undefined;
      const key = nameKey(table);
      const canChange = wanted
        ? context.meaningOf(column.type).kind === "integer" &&
          table.primaryKey!.columns.length === 1 &&
          !column.default
        : !isNumbered({ ...column, identity: undefined });
      const fix: Fix = {
        title: wanted ? "Make it auto-increment" : "Remove auto-increment",
        edits: [{ kind: "update-column", table: key, column: column.name, changes: { increment: wanted } }],
      };
      return {
        message: `The primary key "${key}.${column.name}" ${wanted ? "is not" : "must not be"} auto-increment.`,
        context: { has_auto_increment: !wanted, require_auto_increment: wanted },
        fixes: () => (canChange ? [fix] : []),
      };
    },
  }),

  defineRule({
    id: "foreign_key_index",
    title: "Foreign key without an index",
    reason: "Finding a row's children, and so deleting the row, reads the whole table.",
    category: "indexes",
    // Most good schemas leave some out on purpose, where the parent's rows are few or never deleted.
    level: "off",
    parameters: {
      require_index: { kind: "flag", label: "Require an index", default: true },
      every_engine: { kind: "flag", label: "Also in MySQL and Snowflake", default: false },
    },
    checkReference({ reference, from }, { engine }, { require_index, every_engine }) {
      // MySQL makes the index itself, and Snowflake has none.
      if (!require_index || (!every_engine && (engine === "mysql" || engine === "snowflake")))
        return undefined;
      const { columns } = reference.from;
      if (leadingColumns(from).some((name) => name !== undefined && columns.includes(name))) return undefined;
      const index = { parts: columns.map((value) => ({ kind: "column", value }) as const) };
      return {
        message: `No index starts with the foreign key ${describeEnd(reference.from)}.`,
        context: { has_index: false },
        fixes: () => [{ title: "Add an index", edits: [{ kind: "add-index", table: nameKey(from), index }] }],
      };
    },
  }),

  defineRule({
    id: "orphaned_foreign_key",
    title: "Foreign key to nothing",
    reason: "A foreign key to a table or a column that is not there cannot be made.",
    category: "references",
    level: "enforce",
    parameters: {
      other_schemas: { kind: "flag", label: "Also into schemas that have no table here", default: false },
    },
    countChecks: ({ schema, orphans }) => schema.references.filter(isForeignKey).length + orphans.length,
    checkSchema(context, { other_schemas }) {
      const faults = [...danglingReferences(context), ...context.orphans];
      if (other_schemas || faults.length === 0) return faults;
      // A schema such as Supabase's `auth` belongs to someone else.
      const own = new Set([undefined, ...context.schema.tables.map((table) => table.schema)]);
      return faults.filter((it) => own.has(nameOfKey(String(it.context?.referenced_table ?? "")).schema));
    },
  }),
];
