import pluralize from "pluralize";
import { SYSTEM_COLUMNS } from "@/lib/engines/postgres/quote";
import { byteLength } from "@/lib/engines/sql/bytes";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { LocalContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule, type Rule } from "../rule";
import { DIALECTS, RESERVED_WORDS } from "./engine-facts";
import { columnId, isDeclared } from "./fixes";
import { type Named, namedColumn, namedParts, namedReference, namedTable } from "./named-things";

/** `named` is a function, since nearly every name passes. */
function tooLong(name: string, { engine }: LocalContext, named: () => Named): Fault[] {
  if (!engine) return [];
  const { maxLength, countsBytes } = DIALECTS[engine].names;
  const length = countsBytes ? byteLength(name) : name.length;
  if (length <= maxLength) return [];
  const { label, part } = named();
  const outcome = engine === "postgres" ? "cuts it short" : "refuses it";
  const message = `The name of the ${label} has ${length} ${countsBytes ? "bytes" : "characters"}, and ${ENGINE_LABELS[engine]} takes ${maxLength}, so it ${outcome}.`;
  return [{ part, message, context: { length, max_length: maxLength } }];
}

/** A name that needs its quotes anyway, for its letter case, loses nothing by being a keyword. */
function isReserved(name: string, { engine, exactCase }: LocalContext): boolean {
  if (!engine || !RESERVED_WORDS[engine].has(name.toLowerCase())) return false;
  if (engine === "postgres") return name === name.toLowerCase();
  return !exactCase || name === name.toUpperCase();
}

const reserved = ({ label }: Named, { engine }: LocalContext) =>
  `The ${label} is named by a word that ${ENGINE_LABELS[engine!]} reserves, so every query has to quote it.`;

const renaming = (
  { renamed }: Named,
  to: string,
  taken: readonly { readonly name: string }[],
  context: LocalContext,
): Fix[] =>
  isReserved(to, context) || taken.some(({ name }) => name.toLowerCase() === to.toLowerCase())
    ? []
    : [{ title: `Rename to "${to}"`, edits: renamed!(to) }];

/** `order` of `items` becomes `item_order`, and `Order` of `Items` becomes `ItemOrder`. */
function withTableName(table: Table, name: string): string {
  const stem = pluralize.singular(table.name);
  if (name === name.toLowerCase()) return `${stem.toLowerCase()}_${name}`;
  return name === name.toUpperCase() ? `${stem.toUpperCase()}_${name}` : stem + name;
}

/** Lines of an address, corners and columns that have no real name yet are numbered without being a list. */
const NOT_LISTS = /addr|street|line|^(?:[a-z]{1,2}|col|column|field)_?$/i;

function numberedRuns({ columns }: Table, least: number): string[][] {
  const runs = new Map<string, Map<number, string>>();
  for (const { name, type, inherited } of columns) {
    const at = name.search(/(?<!\d)\d{1,2}$/);
    if (at <= 0 || inherited || NOT_LISTS.test(name.slice(0, at))) continue;
    const key = `${name.slice(0, at)} ${type.spelling}`;
    runs.set(key, (runs.get(key) ?? new Map<number, string>()).set(Number(name.slice(at)), name));
  }
  const counts = (run: ReadonlyMap<number, string>) => run.size >= least && run.has(1) && run.has(2);
  return [...runs.values()].filter(counts).map((run) => [...run.values()]);
}

export const NAME_RULES: readonly Rule[] = [
  defineRule({
    id: "name_too_long",
    title: "Name too long for the engine",
    reason: "PostgreSQL cuts it short, and the others refuse it.",
    category: "names",
    level: "warn",
    checkTable: (table, context) =>
      [namedTable(table), ...namedParts(table)].flatMap((it) => tooLong(it.name, context, () => it)),
    checkColumn: (column, table, context) =>
      isDeclared(column, table)
        ? tooLong(column.name, context, () => namedColumn(table, column.name))
        : undefined,
    checkReference: ({ reference }, context) =>
      tooLong(reference.name ?? "", context, () => namedReference(reference)[0]!),
  }),

  defineRule({
    id: "reserved_name",
    title: "Name that the engine reserves",
    reason: "Every query has to quote it, and one that forgets may fail or mean something else.",
    category: "names",
    level: "warn",
    checkTable(table, context) {
      // These two take any word for a name after a dot.
      const isQualified =
        table.schema !== undefined && (context.engine === "postgres" || context.engine === "mysql");
      if (isQualified || !isReserved(table.name, context)) return undefined;
      const named = namedTable(table);
      return {
        message: reserved(named, context),
        fixes: ({ tables }) =>
          renaming(
            named,
            pluralize(table.name),
            tables.filter(({ schema }) => schema === table.schema),
            context,
          ),
      };
    },
    checkColumn(column, table, context) {
      const { name } = column;
      const isSystem = context.engine === "postgres" && SYSTEM_COLUMNS.includes(name);
      if (!(isSystem || isReserved(name, context)) || !isDeclared(column, table)) return undefined;
      const named = namedColumn(table, name);
      return {
        message: isSystem
          ? `The ${named.label} has the name of a system column, so PostgreSQL refuses it even in quotes.`
          : reserved(named, context),
        fixes: () => renaming(named, withTableName(table, name), table.columns, context),
      };
    },
  }),

  defineRule({
    id: "repeating_columns",
    title: "Numbered columns",
    reason: "A list kept in columns has a fixed length, and each search has to name them all.",
    category: "names",
    level: "warn",
    parameters: { min_columns: { kind: "number", label: "Fewest columns", default: 3 } },
    checkTable: (table, _context, { min_columns }) =>
      (table.partitionOf ? [] : numberedRuns(table, min_columns)).map((names) => ({
        element: columnId(table, names[0]!),
        message: `"${nameKey(table)}" keeps a list in the columns ${names[0]} to ${names.at(-1)}, where a table of its own would hold any number and be searched as one.`,
      })),
  }),
];
