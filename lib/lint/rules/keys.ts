import { isSerial } from "@/lib/diff/column-values";
import { lex } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { columnTokens } from "@/lib/engines/sql/tokens";
import { listed } from "@/lib/engines/sql/words";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Column, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { LocalContext } from "../context";
import type { Fix } from "../finding";
import { defineRule, type Rule } from "../rule";
import { DIALECTS } from "./engine-facts";
import { columnFix, isDeclared, pathOf } from "./fixes";
import { columnsOf, type TableIndex, tableIndexes } from "./table-indexes";

function whyNotNumbered(column: Column, table: Table, context: LocalContext): string | undefined {
  const { engine } = context;
  const label = engine ? ENGINE_LABELS[engine] : "an engine";
  const meaning = context.meaningOf(column.type);
  const counts =
    meaning.kind === "integer" ||
    meaning.kind === "unknown" ||
    (meaning.kind === "decimal" && !meaning.scale && engine !== "postgres") ||
    (engine === "mysql" && (meaning.kind === "float" || meaning.kind === "boolean"));
  if (!counts) return `${label} cannot count in ${column.type.spelling}`;
  if (engine === "sqlite" && table.primaryKey?.columns.join() !== column.name)
    return "SQLite numbers only a primary key of one column";
  if (engine === "mysql" && !tableIndexes(table).some((it) => columnsOf(it).includes(column.name)))
    return "MySQL numbers only a column that is in a key or an index";
  const first = table.columns.find(({ identity }) => identity);
  const takesSeveral = !engine || DIALECTS[engine].features.includes("several identities");
  return first === column || takesSeveral
    ? undefined
    : `${label} numbers one column of a table, and that is "${first!.name}"`;
}

function partitionColumns({ partitionBy = "", columns }: Table, { engine }: LocalContext): string[] {
  const byName = new Map(columns.map(({ name }) => [name.toLowerCase(), name]));
  const tokens = columnTokens(lex(partitionBy, lexisOf(engine)), (name) => byName.has(name.toLowerCase()));
  return [...new Set(tokens.map(({ value }) => byName.get(value.toLowerCase())!))];
}

function widening(table: Table, { part, index }: TableIndex, added: readonly string[]): Fix {
  const [title, key] = [`Add ${listed(added)} to it`, nameKey(table)];
  if (part.kind === "index") {
    const parts = [...index.parts, ...added.map((value) => ({ kind: "column", value }) as const)];
    return { title, edits: [{ kind: "replace-index", table: key, at: part.at, index: { ...index, parts } }] };
  }
  const old = "at" in part ? table.uniqueKeys[part.at]! : table.primaryKey!;
  const wider = { table: key, key: { ...old, columns: [...old.columns, ...added] } };
  return {
    title,
    edits:
      "at" in part
        ? [
            { kind: "delete-unique-key", table: key, at: part.at },
            { kind: "add-unique-key", ...wider },
          ]
        : [{ kind: "set-primary-key", ...wider }],
  };
}

export const KEY_RULES: readonly Rule[] = [
  defineRule({
    id: "float_key",
    title: "Floating-point primary key",
    reason: "Rounding makes values that look equal differ, so a row may not be found by its key.",
    category: "keys",
    level: "warn",
    checkColumn(column, table, context) {
      if (!table.primaryKey?.columns.includes(column.name) || !isDeclared(column, table)) return undefined;
      if (context.meaningOf(column.type).kind !== "float") return undefined;
      return {
        message: `${pathOf(table, column.name)} is in the primary key but is ${column.type.spelling}, whose rounding can keep a row from being found by it.`,
      };
    },
  }),

  defineRule({
    id: "invalid_auto_increment",
    title: "Auto-increment that cannot work",
    reason: "It needs a whole number without a default, and in some engines a key.",
    category: "keys",
    level: "enforce",
    checkColumn(column, table, context) {
      if (!(column.identity ?? isSerial(column)) || !isDeclared(column, table)) return undefined;
      const subject = `${pathOf(table, column.name)} is auto-increment`;
      const removal = columnFix("Remove auto-increment", table, [column.name], { increment: false });
      const reason = column.identity && whyNotNumbered(column, table, context);
      if (reason) return { message: `${subject}, but ${reason}.`, fixes: () => [removal] };
      // A sequence in the default is how Postgres itself spells a serial.
      if (!column.default || column.default.kind === "null" || /nextval/i.test(column.default.value))
        return undefined;
      if (context.engine === "sqlite") return undefined;
      return {
        message: `${subject} and has a default too, but only one of them can fill it in.`,
        fixes: () => [
          columnFix("Remove the default", table, [column.name], { default: null }),
          ...(isSerial(column) ? [] : [removal]),
        ],
      };
    },
  }),

  defineRule({
    id: "key_without_partition_column",
    title: "Unique key without the partition's columns",
    reason: "PostgreSQL and MySQL check a key within each partition, and so refuse it.",
    category: "keys",
    level: "enforce",
    checkTable(table, context) {
      const { engine } = context;
      if (!table.partitionBy || (engine !== "postgres" && engine !== "mysql")) return undefined;
      const needed = partitionColumns(table, context);
      return tableIndexes(table).flatMap((it) => {
        const missing = it.index.unique ? needed.filter((name) => !columnsOf(it).includes(name)) : [];
        if (missing.length === 0) return [];
        return {
          part: it.part,
          message: `The ${it.label} of "${nameKey(table)}" lacks ${listed(missing)}, by which the table is partitioned, so ${ENGINE_LABELS[engine]} refuses it.`,
          fixes: () => [widening(table, it, missing)],
        };
      });
    },
  }),

  defineRule({
    id: "nullable_unique_key",
    title: "Unique key of several columns with one that can be null",
    reason: "Rows with a null in it never count as duplicates.",
    category: "keys",
    level: "off",
    checkTable(table, context) {
      // These two take nulls for equal here.
      if (context.engine === "mssql" || context.engine === "oracle" || table.partitionOf) return undefined;
      return tableIndexes(table).flatMap((it) => {
        const { unique, parts, where, nullsNotDistinct } = it.index;
        if (!unique || parts.length < 2 || where || nullsNotDistinct) return [];
        const optional = columnsOf(it).filter(
          (name) => context.column(table, name) && !context.column(table, name)!.notNull,
        );
        if (optional.length === 0) return [];
        return {
          part: it.part,
          message: `The ${it.label} of "${nameKey(table)}" lets duplicates in wherever ${optional.join(" or ")} is null.`,
          fixes: () => [columnFix(`Make ${listed(optional)} required`, table, optional, { notNull: true })],
        };
      });
    },
  }),
];
