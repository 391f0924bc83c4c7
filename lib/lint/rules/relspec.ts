/** The rules of RelSpec's inspector, under its names. */
import { nameKey } from "@/lib/schema/names";
import { defineRule, type Rule } from "../rule";

export const RELSPEC_RULES: readonly Rule[] = [
  defineRule({
    id: "missing_primary_key",
    function: "have_primary_key",
    title: "Table without a primary key",
    reason: "Without one, a row cannot be told from its duplicate, referred to or replicated.",
    category: "keys",
    level: "warn",
    checkTable: (table) =>
      table.primaryKey ? undefined : { message: `"${nameKey(table)}" has no primary key.` },
  }),
  defineRule({
    id: "column_naming_case",
    function: "column_regexpr",
    title: "Column name off the pattern",
    reason: "Names in one style can be guessed, and need no quotes.",
    category: "names",
    level: "off",
    parameters: { pattern: { kind: "pattern", label: "Pattern", default: "^[a-z][a-z0-9_]*$" } },
    checkColumn: ({ name }, table, _context, { pattern }) =>
      pattern.test(name)
        ? undefined
        : {
            message: `The name of "${nameKey(table)}.${name}" does not match ${pattern.source}.`,
            context: { expected_pattern: pattern.source },
          },
  }),
];
