/** Types that nothing declares, and enums that nothing uses. */
import { closestName } from "@/lib/dbml/suggest";
import { extensionThatBrings } from "@/lib/engines/postgres/ddl/extensions";
import { isBuiltInType } from "@/lib/engines/postgres/types";
import { ownColumnsOf, type TableColumn } from "@/lib/infer/keys";
import { type ColumnType, parseColumnType } from "@/lib/schema/column-type";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import { LiveIndex } from "@/lib/schema/live-index";
import {
  type Domain,
  EMPTY_SCHEMA,
  type Enum,
  type Schema,
  type SqlObject,
  type Table,
  type View,
} from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { typeSuggestions } from "@/lib/schema/type-suggestions";
import { type LocalContext, remembered } from "../context";
import type { Fault } from "../finding";
import { defineRule, type Rule } from "../rule";
import { DIALECTS } from "./engine-facts";
import { columnId, pathOf, typeFix } from "./fixes";
import { groupChecker, sortedBy } from "./groups";

function isKnown(type: ColumnType, context: LocalContext): boolean {
  const element = { ...type, dimensions: 0 };
  const meaning = context.meaningOf(type);
  if ((meaning.kind === "array" ? meaning.element : meaning).kind !== "unknown" || context.domainOf(type))
    return true;
  const name = type.name.toLowerCase();
  // Readers write `any` where the source gives no type, and `enum` is how people say that they have not listed the values.
  if (isBuiltInType(element) || extensionThatBrings(name) || /^(?:any|enum|pg_\w+)$/.test(name)) return true;
  const dialects = context.engine ? [DIALECTS[context.engine]] : [DIALECTS.mssql, DIALECTS.mysql];
  return dialects.some((dialect) => dialect.takesType(element, true));
}

const unknownTypes = groupChecker(
  (table: Table) => ownColumnsOf(table).map((it) => [it.column.type.spelling, it] as const),
  (users: readonly TableColumn[], context) =>
    isKnown(users[0]!.column.type, context)
      ? []
      : [sortedBy(users, (it) => pathOf(it.table, it.column.name))],
);

/** By name alone and in any case, as the DDL finds them. A table is a type too in Postgres. */
const declaredNames = new LiveIndex(({ name }: { readonly name: string }) => [
  [name.toLowerCase(), {}] as const,
]);

const usualNames = remembered(({ engine }: LocalContext) =>
  typeSuggestions({ ...EMPTY_SCHEMA, engine }).map((spelling) => parseColumnType(spelling).name),
);

/** The result holds for as long as the list of users does, which is made anew when an enum or a domain changes. */
const reported = new WeakMap<
  readonly TableColumn[],
  { readonly isOpen: boolean; readonly faults: Fault[] }
>();

function unknownFaults(
  users: readonly TableColumn[],
  schema: Schema,
  context: LocalContext,
  isOpen: boolean,
): Fault[] {
  const { type } = users[0]!.column;
  const own = [...schema.enums, ...schema.domains].map(nameKey);
  const near = closestName(nameKey(type), [
    ...own,
    ...(type.schema === undefined ? usualNames(context) : []),
  ]);
  if (near === undefined && (isOpen || type.schema !== undefined)) return [];
  const args = type.args.length > 0 && !own.includes(near!) ? `(${type.args.join(",")})` : "";
  const wanted = near && near + args + "[]".repeat(type.dimensions);
  const known = context.engine ? `${ENGINE_LABELS[context.engine]} does not have` : "no engine has";
  return users.map(({ table, column }) => ({
    element: columnId(table, column.name),
    message: `${pathOf(table, column.name)} has the type ${type.spelling}, which ${known} and the schema does not declare.${wanted ? ` Did you mean ${wanted}?` : ""}`,
    fixes: () => (wanted ? [typeFix(table, column.name, wanted)] : []),
  }));
}

type TypeUser = Table | Domain | View | SqlObject;

function sqlOf(user: TypeUser): (string | undefined)[] {
  if ("sql" in user) return [user.sql];
  if ("query" in user) return [user.query];
  const columns = "columns" in user ? user.columns : [];
  // In a table, only a cast can name a type.
  return [...user.checks, ...columns.map(({ generated }) => generated)]
    .map((it) => it?.expression)
    .concat(columns.map((it) => it.default?.value))
    .filter((sql) => sql?.includes("::"));
}

/** Each word that may name a type, in lower case. */
const typeWords = new LiveIndex((user: TypeUser) => {
  const typed = "uniqueKeys" in user ? user.columns : "type" in user ? [user] : [];
  const inSql = sqlOf(user).flatMap((sql) => sql?.match(/[\p{L}\d_$]+/gu) ?? []);
  const names = [...typed.map(({ type }) => type.name), ...inSql].map((name) => name.toLowerCase());
  return [...new Set(names)].map((name) => [name, {}] as const);
});

const unusedFault = remembered((type: Enum): Fault => {
  const element = { kind: "enum", key: nameKey(type) } as const;
  return {
    element,
    message: `No column has the enum "${element.key}", so it is left over or a column was meant to use it.`,
    fixes: () => [{ title: "Delete the enum", edits: [{ kind: "delete", elements: [element] }] }],
  };
});

export const TYPE_NAME_RULES: readonly Rule[] = [
  defineRule({
    id: "unknown_type",
    title: "Unknown type",
    reason: "It is a slip or a missing enum, and the DDL has to write text in its place.",
    category: "types",
    level: "warn",
    checkSchema({ schema, local }) {
      const groups = unknownTypes(schema.tables, local);
      if (groups.length === 0) return undefined;
      const { engine, enums, domains, sqlObjects, tables, views } = schema;
      const rows = engine === "postgres" ? [...tables, ...views] : [];
      declaredNames.update([
        ...enums,
        ...domains,
        ...sqlObjects.filter(({ kind }) => kind === "type"),
        ...rows,
      ]);
      // Where any name may be a type, only a near miss is worth a word.
      const isOpen = !engine || engine === "sqlite" || sqlObjects.some(({ kind }) => kind === "extension");
      return groups.flatMap((users) => {
        if (declaredNames.get(users[0]!.column.type.name.toLowerCase()).length > 0) return [];
        if (reported.get(users)?.isOpen !== isOpen)
          reported.set(users, { isOpen, faults: unknownFaults(users, schema, local, isOpen) });
        return reported.get(users)!.faults;
      });
    },
  }),

  defineRule({
    id: "unused_enum",
    title: "Unused enum",
    reason: "It is left over, or a column was meant to use it.",
    category: "types",
    level: "warn",
    countChecks: ({ schema }) => schema.enums.length,
    checkSchema({ schema: { enums, tables, domains, views, sqlObjects } }) {
      if (enums.length === 0) return undefined;
      typeWords.update([...tables, ...domains, ...views, ...sqlObjects]);
      return enums.filter(({ name }) => typeWords.get(name.toLowerCase()).length === 0).map(unusedFault);
    },
  }),
];
