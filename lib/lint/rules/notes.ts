import { nameKey } from "@/lib/schema/names";
import { defineRule, type Rule } from "../rule";
import { isDeclared, pathOf } from "./fixes";

export const NOTE_RULES: readonly Rule[] = [
  defineRule({
    id: "missing_table_note",
    title: "Table without a note",
    reason: "A name seldom says what one row stands for.",
    category: "notes",
    level: "off",
    checkTable: (table) =>
      table.note?.trim() || table.partitionOf
        ? undefined
        : { message: `"${nameKey(table)}" has no note, so readers have to guess what a row stands for.` },
  }),

  defineRule({
    id: "missing_column_note",
    title: "Column without a note",
    reason: "A name seldom gives the unit, or says what null means.",
    category: "notes",
    level: "off",
    parameters: {
      except: { kind: "texts", label: "Columns that need none", default: ["id", "created_at", "updated_at"] },
    },
    checkColumn: (column, table, _context, { except }) =>
      column.note?.trim() || !isDeclared(column, table) || except.includes(column.name)
        ? undefined
        : { message: `${pathOf(table, column.name)} has no note, so readers have to guess what it holds.` },
  }),
];
