/** Whether a column's type suits what it holds. */
import { USUAL_LENGTH } from "@/lib/engines/ddl/fit-types";
import { words } from "@/lib/engines/sql/words";
import { singular, wordsOf } from "@/lib/infer/keys";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Column, Table } from "@/lib/schema/model";
import { defineRule, type Rule } from "../rule";
import { spellingOf } from "./engine-facts";
import { columnFix, isDeclared, pathOf, typeFix } from "./fixes";

const MONEY =
  words(`price cost salary wage fee revenue subtotal payment refund payout profit income money cent usd eur
  gbp dollar euro`);
/** These are money only where something else says so. */
const SUMS = words("amount total balance tax");
const ABOUT_MONEY = words(
  "currency invoice order payment transaction account wallet bill ledger expense sale purchase",
);
/** A figure about money need not be money, or exact. */
const MEASURES =
  words(`rate ratio percent percentage pct factor multiplier score weight index margin share avg average
  mean median estimate estimated per time ms second duration hour count qty quantity`);

const stemsOf = (name: string) => wordsOf(name).flatMap((word) => singular([word]));

function holdsMoney({ name }: Column, table: Table): boolean {
  const stems = stemsOf(name);
  if (stems.some((stem) => MEASURES.has(stem))) return false;
  if (stems.some((stem) => MONEY.has(stem))) return true;
  if (!SUMS.has(stems.at(-1) ?? "")) return false;
  const around = [...stems, ...stemsOf(table.name)];
  return (
    around.some((stem) => ABOUT_MONEY.has(stem) || MONEY.has(stem)) ||
    table.columns.some((it) => /currency/i.test(it.name))
  );
}

export const COLUMN_TYPE_RULES: readonly Rule[] = [
  defineRule({
    id: "money_in_float",
    title: "Money in a floating-point column",
    reason: "It cannot hold 0.10 exactly, so sums drift.",
    category: "types",
    level: "warn",
    checkColumn(column, table, context) {
      if (context.meaningOf(column.type).kind !== "float" || !isDeclared(column, table)) return undefined;
      // Oracle's FLOAT is a NUMBER, and so is decimal.
      if ((context.engine === "oracle" && !/^binary_/i.test(column.type.name)) || !holdsMoney(column, table))
        return undefined;
      const exact = spellingOf({ kind: "decimal", precision: 19, scale: 4 }, context);
      return {
        message: `${pathOf(table, column.name)} looks like money but is ${column.type.spelling}, which cannot hold 0.10 exactly, so sums drift.`,
        // SQLite has no exact fractions, and to count in cents changes what the values mean.
        fixes: () => (context.engine === "sqlite" ? [] : [typeFix(table, column.name, exact)]),
      };
    },
  }),

  defineRule({
    id: "missing_length",
    title: "varchar without a length",
    reason: "MySQL and Oracle refuse it, and SQL Server takes it for one character.",
    category: "types",
    level: "warn",
    checkColumn(column, table, { engine }) {
      const { spelling } = column.type;
      if (engine !== "mysql" && engine !== "mssql" && engine !== "oracle") return undefined;
      if (!/^(?:n?varchar2?|varbinary)$/i.test(spelling) || column.generated || !isDeclared(column, table))
        return undefined;
      const outcome = engine === "mssql" ? "takes for a length of 1" : "refuses";
      return {
        message: `${pathOf(table, column.name)} is ${spelling} without a length, which ${ENGINE_LABELS[engine]} ${outcome}.`,
        fixes: () => [typeFix(table, column.name, `${spelling}(${USUAL_LENGTH})`)],
      };
    },
  }),

  defineRule({
    id: "timestamp_without_zone",
    title: "Timestamp without a time zone",
    reason: "Which moment it means depends on who wrote it.",
    category: "types",
    level: "off",
    checkColumn(column, table, context) {
      const meaning = context.meaningOf(column.type);
      if (meaning.kind !== "timestamp" || meaning.zoned || !isDeclared(column, table)) return undefined;
      // These have no type that keeps a zone, and Oracle's DATE is mostly meant as a day.
      if (context.engine === "mysql" || context.engine === "sqlite" || /^date$/i.test(column.type.name))
        return undefined;
      return {
        message: `${pathOf(table, column.name)} has no time zone, so which moment it means depends on who wrote it.`,
        fixes: () => [typeFix(table, column.name, spellingOf({ ...meaning, zoned: true }, context))],
      };
    },
  }),

  defineRule({
    id: "nullable_boolean",
    title: "Boolean that can be null",
    reason: "It has three states, and a test for false misses the third.",
    category: "types",
    level: "off",
    checkColumn(column, table, context) {
      if (column.notNull || column.generated || !isDeclared(column, table)) return undefined;
      if (context.meaningOf(column.type).kind !== "boolean" || context.domainOf(column.type)?.notNull)
        return undefined;
      return {
        message: `${pathOf(table, column.name)} can be null as well as true or false, and a test for false misses those rows.`,
        fixes: () => [columnFix("Make it required", table, [column.name], { notNull: true })],
      };
    },
  }),
];
