import { snakeCase } from "@/lib/dbml/edit/column-values";
import { words } from "@/lib/engines/sql/words";
import { describeEnd, type ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Fault, Fix } from "../finding";
import { defineRule, type Pattern, type Rule } from "../rule";
import { countKeyColumns, isInPrimaryKey } from "./relspec-keys";

const SNAKE_CASE = "^[a-z][a-z0-9_]*$";

/** The words of everyday SQL, each of which most engines reserve. */
const KEYWORDS = words(`
  add all alter and any as asc between by case cast check column constraint create cross current_date current_time
  current_timestamp current_user database default delete desc distinct drop else end except exists false fetch for
  foreign from full function grant group having in index inner insert intersect into is join key left like limit not
  null offset on or order outer primary procedure references revoke right schema select set some table then to
  trigger true union unique update user using values view when where with`);

const patternOf = (source: string) =>
  ({ pattern: { kind: "pattern", label: "Pattern", default: source } }) as const;
const MAX_LENGTH = { max_length: { kind: "number", label: "Most characters", default: 64 } } as const;

const inSnakeCase = (name: string) => snakeCase(name.trim()).replace(/[\s-]+/g, "_");
const columnId = (table: Table, key: string): ElementId => ({ kind: "column", table: nameKey(table), key });

const mismatch = (subject: string, { source }: Pattern, fixes: Fault["fixes"]): Fault => ({
  message: `${subject} does not match ${source}`,
  context: { expected_pattern: source },
  fixes,
});

/** To the first of the usual names that matches and is free. */
function columnRename(table: Table, name: string, pattern: Pattern, candidates: readonly string[]): Fix[] {
  const taken = new Set(table.columns.map((it) => it.name));
  const to = candidates.find((it) => pattern.test(it) && !taken.has(it));
  return to
    ? [{ title: `Rename to "${to}"`, edits: [{ kind: "rename", element: columnId(table, name), to }] }]
    : [];
}

function tableRename(schema: Schema, table: Table, pattern: Pattern): Fix[] {
  const name = inSnakeCase(table.name);
  const to = nameKey({ schema: table.schema, name });
  if (!pattern.test(name) || findTable(schema, to)) return [];
  const element = { kind: "table", key: nameKey(table) } as const;
  return [{ title: `Rename to "${name}"`, edits: [{ kind: "rename", element, to }] }];
}

function tooLong(shown: string, name: string, most: number): Fault | undefined {
  const length = name.length > most ? [...name].length : 0;
  if (length <= most) return undefined;
  return {
    message: `The name of "${shown}" has ${length} characters, and may have ${most}.`,
    context: { length, max_length: most },
  };
}

const keyword = (shown: string, name: string): Fault | undefined =>
  KEYWORDS.has(name.toLowerCase())
    ? { message: `"${shown}" is named by the SQL keyword ${name.toUpperCase()}.`, context: { keyword: name } }
    : undefined;

export const NAME_RULES: readonly Rule[] = [
  defineRule({
    id: "table_naming_case",
    function: "table_regexpr",
    title: "Table name off the pattern",
    reason: "Names in one style can be guessed, and need no quotes.",
    category: "names",
    level: "off",
    parameters: patternOf(SNAKE_CASE),
    checkTable: (table, _context, { pattern }) =>
      pattern.test(table.name)
        ? undefined
        : mismatch(`The name of "${nameKey(table)}"`, pattern, (schema) =>
            tableRename(schema, table, pattern),
          ),
  }),

  defineRule({
    id: "column_naming_case",
    function: "column_regexpr",
    title: "Column name off the pattern",
    reason: "Names in one style can be guessed, and need no quotes.",
    category: "names",
    level: "off",
    parameters: patternOf(SNAKE_CASE),
    checkColumn: ({ name }, table, _context, { pattern }) =>
      pattern.test(name)
        ? undefined
        : mismatch(`The name of "${nameKey(table)}.${name}"`, pattern, () =>
            columnRename(table, name, pattern, [inSnakeCase(name)]),
          ),
  }),

  defineRule({
    id: "primary_key_naming",
    title: "Primary key name off the pattern",
    reason: "A key that is always named alike needs no looking up.",
    category: "names",
    level: "off",
    parameters: patternOf("^id$"),
    countChecks: countKeyColumns,
    checkColumn(column, table, _context, { pattern }) {
      if (!isInPrimaryKey(column, table) || pattern.test(column.name)) return undefined;
      const stem = inSnakeCase(table.name);
      const candidates = table.primaryKey!.columns.length === 1 ? ["id", `id_${stem}`, `${stem}_id`] : [];
      return mismatch(`The name of the primary key "${nameKey(table)}.${column.name}"`, pattern, () =>
        columnRename(table, column.name, pattern, candidates),
      );
    },
  }),

  defineRule({
    id: "foreign_key_column_naming",
    title: "Foreign key column name off the pattern",
    reason: "The name alone then tells that a column refers to another table.",
    category: "names",
    level: "off",
    parameters: patternOf("_id$"),
    countChecks: ({ links }) => links.reduce((sum, { reference }) => sum + reference.from.columns.length, 0),
    checkReference: ({ reference, key, from }, _context, { pattern }) =>
      reference.from.columns
        .filter((name) => !pattern.test(name))
        .map((name) => {
          const stem = inSnakeCase(name).replace(/^r?id_|_id$/, "");
          return {
            ...mismatch(`The name of the foreign key column "${nameKey(from)}.${name}"`, pattern, () =>
              columnRename(from, name, pattern, [`${stem}_id`, `rid_${stem}`, `id_${stem}`]),
            ),
            element: columnId(from, name),
            related: [{ kind: "reference", key }],
          };
        }),
  }),

  defineRule({
    id: "foreign_key_constraint_naming",
    title: "Foreign key name off the pattern",
    reason: "An engine's error names only the constraint, so the name should say what it is.",
    category: "names",
    level: "off",
    parameters: patternOf("^fk_"),
    checkReference({ reference, key, from }, _context, { pattern }) {
      if (reference.name === undefined || pattern.test(reference.name)) return undefined;
      const stem = inSnakeCase([from.name, ...reference.from.columns].join("_"));
      const fixes = ({ references }: Schema): Fix[] => {
        const isFree = (name: string) => references.every((it) => it.name !== name);
        const name = [`fk_${stem}`, `${stem}_fkey`, `${stem}_fk`].find(
          (it) => pattern.test(it) && isFree(it),
        );
        if (name === undefined) return [];
        const edit = { kind: "update-reference", reference: key, changes: { name } } as const;
        return [{ title: `Rename to "${name}"`, edits: [edit] }];
      };
      const subject = `The name "${reference.name}" of the foreign key ${describeEnd(reference.from)}`;
      const fault = mismatch(subject, pattern, fixes);
      return { ...fault, context: { constraint: reference.name, ...fault.context } };
    },
  }),

  defineRule({
    id: "table_name_length",
    title: "Long table name",
    reason: "The names of its keys and indexes are made from it, and must fit too.",
    category: "names",
    level: "off",
    parameters: MAX_LENGTH,
    checkTable: (table, _context, { max_length }) => tooLong(nameKey(table), table.name, max_length),
  }),

  defineRule({
    id: "column_name_length",
    title: "Long column name",
    reason: "The names of its keys and indexes are made from it, and must fit too.",
    category: "names",
    level: "off",
    parameters: MAX_LENGTH,
    checkColumn: ({ name }, table, _context, { max_length }) =>
      tooLong(`${nameKey(table)}.${name}`, name, max_length),
  }),

  defineRule({
    id: "reserved_keywords",
    function: "reserved_words",
    title: "SQL keyword as a name",
    reason: "Such a name needs quotes in one engine or another.",
    category: "names",
    level: "off",
    parameters: {
      check_tables: { kind: "flag", label: "Check tables", default: true },
      check_columns: { kind: "flag", label: "Check columns", default: true },
    },
    countChecks: ({ schema }, { check_tables, check_columns }) =>
      schema.tables.reduce(
        (sum, it) => sum + Number(check_tables) + (check_columns ? it.columns.length : 0),
        0,
      ),
    checkTable: (table, _context, { check_tables }) =>
      check_tables ? keyword(nameKey(table), table.name) : undefined,
    checkColumn: ({ name }, table, _context, { check_columns }) =>
      check_columns ? keyword(`${nameKey(table)}.${name}`, name) : undefined,
  }),
];
