import type { Check, Key, Table } from "@/lib/schema/model";
import { addTo } from "../compact";
import { printColumn } from "./column";
import { customSettings, directive, ending, INDENT, paragraphs, section, setting } from "./layout";
import { isPlainValue, quoteName, quoteNote, quoteQualified, quoteSql } from "./quote";
import { printCheck, printExclusion, printIndex, printKey, printRecords } from "./sections";

const RESERVED =
  "note headercolor dep partitioned_by partition_of bound inherits unlogged storage_options".split(" ");

/** The columns that other tools see. They refuse a table without any, so such a table is a directive. */
export function plainColumns(table: Table): Set<string> {
  return new Set(table.columns.map(({ name }) => name).filter((name) => name !== ""));
}

const columnOfKey = (key: Key) =>
  key.columns.length === 1 && Object.keys(key).length === 1 ? key.columns[0] : undefined;

const columnOfCheck = (check: Check) =>
  Object.keys(check).length === 2 && isPlainValue({ kind: "expression", value: check.expression })
    ? check.column
    : undefined;

/**
 * How many of the first items can be written on their columns. Those are read first, in the order of the
 * columns, so the rest go in a section and the list keeps its order.
 */
function countInline(
  columns: readonly (string | undefined)[],
  positions: ReadonlyMap<string, number>,
  step: 0 | 1,
) {
  let least = 0;
  const stop = columns.findIndex((name) => {
    const position = name === undefined ? -1 : (positions.get(name) ?? -1);
    if (position < least) return true;
    least = position + step;
    return false;
  });
  return stop < 0 ? columns.length : stop;
}

function printHead(table: Table, hidden: boolean): string {
  const custom = customSettings(table.settings, RESERVED);
  const plain = [
    setting("headercolor", table.color, String),
    setting("partitioned_by", table.partitionBy, quoteSql),
    table.unlogged && "unlogged: true",
    setting("storage_options", table.options, quoteSql),
    ...custom.plain,
  ];
  const extra = [
    setting("partition_of", table.partitionOf?.parent, quoteQualified),
    setting("bound", table.partitionOf?.bound, quoteSql),
    setting("inherits", table.inherits, (parents) => `(${parents.map(quoteQualified).join(", ")})`),
    ...custom.quoted,
  ];
  const alias = table.alias === undefined ? "" : ` as ${quoteName(table.alias)}`;
  return `Table ${quoteQualified(table)}${alias}${ending(plain, extra, hidden)}`;
}

export function printTable(table: Table): string {
  const { primaryKey, uniqueKeys, checks } = table;
  const columns = plainColumns(table);
  const hidden = columns.size === 0;
  const options = { hidden, columns };
  const positions = new Map(table.columns.map(({ name }, at) => [name, at]));

  const primary = primaryKey && positions.has(primaryKey.columns[0]!) ? columnOfKey(primaryKey) : undefined;
  const inPrimaryKey = new Set(primaryKey?.columns);
  const inlineKeys = countInline(uniqueKeys.map(columnOfKey), positions, 1);
  const unique = new Set(uniqueKeys.slice(0, inlineKeys).map(columnOfKey));
  const inlineChecks = countInline(checks.map(columnOfCheck), positions, 0);
  const checksByColumn = new Map<string | undefined, string[]>();
  for (const { column, expression } of checks.slice(0, inlineChecks))
    addTo(checksByColumn, column, expression);

  const columnLines = table.columns.map((column) => {
    const { name } = column;
    const role = {
      primary: name === primary,
      inPrimaryKey: inPrimaryKey.has(name),
      unique: unique.has(name),
    };
    return printColumn(column, { ...role, checks: checksByColumn.get(name) }, hidden);
  });
  const indexLines = [
    ...(primaryKey && primary === undefined ? [printKey(primaryKey, "pk", options)] : []),
    ...uniqueKeys.slice(inlineKeys).map((key) => printKey(key, "unique", options)),
    ...table.indexes.map((index) => printIndex(index, options)),
  ];
  // Other tools fail on rows where a unique index holds an expression, or a column is named like `constructor`.
  const takesRecords =
    !table.columns.some(({ name }) => name in Object.prototype) &&
    !table.indexes.some(({ unique, parts }) => unique && parts.some(({ kind }) => kind === "expression"));
  const exclusions = section("exclusions", (table.exclusions ?? []).map(printExclusion));
  const text = paragraphs(printHead(table, hidden), [
    columnLines,
    [section("indexes", indexLines)],
    [
      section(
        "checks",
        checks.slice(inlineChecks).map((check) => printCheck(check, options)),
      ),
    ],
    [exclusions && (hidden ? exclusions : directive(exclusions))],
    ...(table.records ?? []).map((records, at) => [
      printRecords(
        records,
        at === 0 &&
          takesRecords &&
          records.columns.length > 0 &&
          records.columns.every((name) => columns.has(name)),
        hidden,
      ),
    ]),
    [setting("Note", table.note, (note) => quoteNote(note, INDENT))],
  ]);
  return hidden ? directive(text) : text;
}
