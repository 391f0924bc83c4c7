import { referringType } from "@/lib/dbml/edit/column-values";
import { indexBy } from "@/lib/engines/ddl/order";
import { words } from "@/lib/engines/sql/words";
import { isNumeric, isTemporal, isTextual, type TypeMeaning } from "@/lib/engines/types/meaning";
import { ownColumnsOf, type TableColumn } from "@/lib/infer/keys";
import { counted } from "@/lib/schema/diagnostics";
import type { Table } from "@/lib/schema/model";
import type { LocalContext } from "../context";
import type { Fault } from "../finding";
import { defineRule } from "../rule";
import { columnId, pathOf, typeFix } from "./fixes";
import { groupChecker, sortedBy } from "./groups";

/** Each table means something of its own by these. */
const GENERAL =
  words(`id key value type kind status state data content body payload result output input error code
  version level source target size number no order sort position priority config settings options metadata context
  details info default date time start end from to unit format mode role category group class rank score scope token`);

/** One table rightly keeps a day where another keeps a moment, or JSON where another keeps text. */
function familyOf(type: TypeMeaning, { engine }: LocalContext): string {
  // MySQL's boolean is a tinyint.
  if (isNumeric(type) || (type.kind === "boolean" && engine === "mysql")) return "number";
  if (isTemporal(type) || type.kind === "time") return "time";
  return isTextual(type) || type.kind === "json" || type.kind === "binary" ? "content" : type.kind;
}

/** Those that differ from the most usual, or from the first by name where none is. */
function oddOnes(columns: readonly TableColumn[], classOf: (it: TableColumn) => string) {
  const classes = new Set(columns.map(classOf));
  if (classes.size < 2) return [];
  const sorted = sortedBy(columns, ({ table, column }) => pathOf(table, column.name));
  const inClass = indexBy(sorted, (it) => [classOf(it)]);
  const [usual, ...others] = [...new Set(sorted.map(classOf))]
    .map(inClass)
    .sort((a, b) => b.length - a.length);
  return others.flat().map((odd) => ({ ...odd, fault: faultOf(odd, usual!) }));
}

function faultOf({ table, column }: TableColumn, [model, ...more]: readonly TableColumn[]): Fault {
  const type = referringType(model!.column.type.spelling);
  const others = more.length > 0 ? ` (like ${counted(more.length, "other")})` : "";
  return {
    element: columnId(table, column.name),
    message: `${pathOf(table, column.name)} is ${column.type.spelling} but ${pathOf(model!.table, model!.column.name)}${others} is ${type}, so code and joins cannot treat them alike.`,
    fixes: () => [typeFix(table, column.name, type)],
  };
}

/** Nearly every group is, and a name such as `created_at` is in every table. */
const isUniform = (columns: readonly TableColumn[]) =>
  columns.every(({ column }) => column.type.spelling === columns[0]!.column.type.spelling);

const byName = (table: Table) => ownColumnsOf(table).map((it) => [it.column.name.toLowerCase(), it] as const);

const ofOtherKinds = groupChecker(byName, (columns: readonly TableColumn[], context: LocalContext) => {
  if (isUniform(columns) || GENERAL.has(columns[0]!.column.name.toLowerCase())) return [];
  const family = ({ column }: TableColumn) => familyOf(context.meaningOf(column.type), context);
  return oddOnes(
    columns.filter((it) => family(it) !== "unknown"),
    family,
  );
});

const ofOtherTypes = groupChecker(byName, (columns: readonly TableColumn[], context: LocalContext) =>
  oddOnes(isUniform(columns) ? [] : columns, ({ column: { type } }) => {
    const meaning = context.meaningOf(type);
    return meaning.kind === "unknown" ? type.spelling : JSON.stringify(meaning);
  }),
);

export const INCONSISTENT_TYPE = defineRule({
  id: "inconsistent_column_type",
  title: "One column name with several types",
  reason: "Code and joins cannot treat the columns alike.",
  category: "types",
  level: "warn",
  parameters: {
    strict: { kind: "flag", label: "Also sizes, and general names such as value", default: false },
  },
  checkSchema: (context, { strict }) =>
    (strict ? ofOtherTypes : ofOtherKinds)(context.schema.tables, context.local)
      // A foreign key has to have the type of its target.
      .filter(
        ({ table, column }) =>
          !context.linksFrom(table).some((it) => it.reference.from.columns.includes(column.name)),
      )
      .map(({ fault }) => fault),
});
