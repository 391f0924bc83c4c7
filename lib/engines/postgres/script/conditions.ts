/** Answers the questions that migrations put to Postgres's catalogs before they change something. */
import type { Node, SelectStmt } from "libpg-query";
import { nameParts } from "../mentions";
import { nodesOf, stringConstant, strings, tryParse } from "../parser";
import { writtenName, type Catalog } from "./catalog";
import { columnOf, isTable } from "./state";

/** Undefined where only a real database could tell. */
type Answer = boolean | undefined;

const SUBJECTS = new Map(
  Object.entries({
    schema: "table_schema schemaname nspname schema_name constraint_schema",
    table:
      "table_name tablename relname conrelid attrelid tgrelid polrelid event_object_table viewname matviewname",
    column: "column_name attname",
    constraint: "conname constraint_name",
    index: "indexname sequencename sequence_name",
    type: "typname enumtypid",
    label: "enumlabel",
    policy: "policyname polname",
    trigger: "tgname trigger_name",
    extension: "extname",
    function: "proname routine_name",
  }).flatMap(([subject, columns]) => columns.split(" ").map((column) => [column, subject])),
);

const conjuncts = (node: Node | undefined): Node[] =>
  node && "BoolExpr" in node && node.BoolExpr.boolop === "AND_EXPR"
    ? (node.BoolExpr.args ?? []).flatMap(conjuncts)
    : node
      ? [node]
      : [];

function holds(catalog: Catalog, asked: ReadonlyMap<string, string>): Answer {
  const named = (subject: string) => ({ schema: asked.get("schema"), name: asked.get(subject) ?? "" });
  const relation = catalog.relation(named("table"));
  if (asked.has("constraint")) {
    const { schema, name } = catalog.place(named("constraint"));
    if (!asked.has("table")) return catalog.constraintsNamed(schema, name).size > 0;
    return isTable(relation) && relation.constraints.some((constraint) => constraint.name === name);
  }
  if (asked.has("column"))
    return asked.has("table") ? isTable(relation) && !!columnOf(relation, asked.get("column")) : undefined;
  for (const type of ["policy", "trigger"])
    if (asked.has(type)) {
      const objects = asked.has("table")
        ? catalog.objectsOn(catalog.anyTable(named("table")))
        : [...catalog.objects];
      return objects.some((object) => object.type === type && object.name === asked.get(type));
    }
  for (const type of ["extension", "function"])
    if (asked.has(type)) return catalog.objectsNamed(type, named(type)).length > 0;
  if (asked.has("index")) return catalog.relation(named("index")) !== undefined;
  if (asked.has("type")) {
    const type = catalog.type(named("type"));
    if (asked.has("label")) return type?.kind === "enum" && type.values.includes(asked.get("label")!);
    return type !== undefined || catalog.objectsNamed("type", named("type")).length > 0;
  }
  if (asked.has("table")) return relation !== undefined;
  return asked.has("schema") && asked.size === 1
    ? catalog.schemas.has(asked.get("schema")!) || undefined
    : undefined;
}

function exists(catalog: Catalog, select: SelectStmt): Answer {
  const sources = JSON.stringify(select.fromClause ?? []);
  if (!/"information_schema"|"relname":"pg_/.test(sources)) return undefined;
  const asked = new Map<string, string>();
  let asksMore = false;
  for (const condition of conjuncts(select.whereClause)) {
    const [test] = nodesOf("A_Expr", [condition]);
    const column = strings(nodesOf("ColumnRef", [test?.lexpr])[0]?.fields).at(-1) ?? "";
    const subject = SUBJECTS.get(column);
    const value = stringConstant(test?.rexpr);
    if (!subject || value === undefined || strings(test?.name)[0] !== "=") asksMore ||= subject !== "schema";
    else if (!column.endsWith("id")) asked.set(subject, value);
    else {
      const { schema, name } = writtenName(nameParts(value));
      asked.set(subject, name);
      if (schema !== undefined) asked.set("schema", schema);
    }
  }
  const answer = holds(catalog, asked);
  return answer && asksMore ? undefined : answer;
}

function answerOf(catalog: Catalog, node: Node | undefined): Answer {
  if (node && "SubLink" in node && node.SubLink.subLinkType === "EXISTS_SUBLINK")
    return exists(catalog, nodesOf("SelectStmt", [node.SubLink.subselect])[0] ?? {});
  if (node && "NullTest" in node) {
    const [call] = nodesOf("FuncCall", [node.NullTest.arg]);
    const text = stringConstant(call?.args?.[0]);
    if (strings(call?.funcname).at(-1) !== "to_regclass" || text === undefined) return undefined;
    const isThere = catalog.relation(writtenName(nameParts(text))) !== undefined;
    // What the script has not made may be made elsewhere, and what is meant for it must not be lost.
    return node.NullTest.nulltesttype === "IS_NULL" ? !isThere : true;
  }
  if (!node || !("BoolExpr" in node)) return undefined;
  const answers = (node.BoolExpr.args ?? []).map((argument) => answerOf(catalog, argument));
  if (node.BoolExpr.boolop === "NOT_EXPR") return answers[0] === undefined ? undefined : !answers[0];
  const decisive = node.BoolExpr.boolop === "OR_EXPR";
  return answers.includes(decisive) ? decisive : answers.includes(undefined) ? undefined : !decisive;
}

/** The parse tree of a PL/pgSQL expression. */
export function parseExpression(expression: string): Node | undefined {
  return nodesOf("ResTarget", nodesOf("SelectStmt", [tryParse(`SELECT ${expression}`)])[0]?.targetList)[0]
    ?.val;
}

export function evaluateCondition(catalog: Catalog, condition: string): Answer {
  return answerOf(catalog, parseExpression(condition));
}
