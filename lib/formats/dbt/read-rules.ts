/** Reads data tests, constraints and the `relationships` node into a resource's keys, checks and joins. */
import { nameOfKey } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { hasJinja, parseCall, render } from "./jinja";
import type { Project } from "./project";
import { columnName, type Resource, type Target } from "./resource";

const CARDINALITIES = ["one-to-one", "one-to-many", "many-to-one", "many-to-many"] as const;
const COLUMN_KEYS = [
  "column_name",
  "column_names",
  "combination_of_columns",
  "column_list",
  "fk_column_name",
  "fk_column_names",
] as const;

const namesOf = (node: DataNode) => node.texts().map(columnName).filter(Boolean);
const isOff = (node: DataNode) => node.content === "false" || node.content === "False";

export const isDisabled = (node: DataNode) =>
  isOff(node.get("enabled")) || isOff(node.get("config").get("enabled"));

function targetOf(node: DataNode, text = node.requiredText()): Target {
  const call = parseCall(text);
  const last = call?.args.at(-1);
  if (call?.name === "source" && last && call.args.length === 2) return { source: call.args[0], name: last };
  if (call?.name === "ref" && last)
    return { name: last, version: call.keywords.get("v") ?? call.keywords.get("version") };
  // The schema is often the target's, which only a run of dbt knows.
  const parts = text
    .replace(/^\{\{[^{}]*\}\}\./, "")
    .replaceAll("`", "")
    .trim()
    .split(".");
  const relation = parts.slice(-2).join(".");
  if (!relation || /[({]/.test(relation))
    throw node.refusal(
      `"${text.slice(0, 80)}" is not a ref(), a source() or a table's name.`,
      "unknown-table",
    );
  return nameOfKey(relation);
}

/** A model's test may be on an expression. Columns that are only strung together are unique as they are. */
function columnsIn(resource: Resource, given: string): string[] | undefined {
  if (resource.find(given) || /^[\p{L}\p{N}_$.]+$/u.test(given)) return [given];
  const bare = given.replace(/'[^']*'/g, "").replace(/^(?:concat(?:_ws)?\s*)?\((.*)\)$/is, "$1");
  const parts = bare
    .split(/\|\||,/)
    .map(columnName)
    .filter(Boolean);
  return parts.length > 0 && parts.every((it) => /^[\p{L}_][\p{L}\p{N}_$]*$/u.test(it)) ? parts : undefined;
}

/** `column` is the one that the test stands under, if any. */
export function readTest(project: Project, resource: Resource, node: DataNode, column?: string): void {
  const [first] = node.kind === "map" ? node.entries() : [];
  const isLong = first !== undefined && !node.get("test_name").isEmpty;
  const name = isLong ? node.get("test_name").requiredText() : (first?.[0] ?? node.requiredText());
  const body = isLong ? node : first?.[1];
  const leaveOut = (what = `"${name}"`) =>
    project.losses.gather("dbt-test", "These dbt tests are left out", what);
  if (body && isDisabled(body)) return;
  const argument = (key: string, ...others: string[]) =>
    [body?.get("arguments"), body, body?.get("config")]
      .map((it) => it?.get(key, ...others))
      .find((it) => it && !it.isEmpty);
  const required = (key: string, ...others: string[]) => {
    const found = argument(key, ...others);
    if (found) return found;
    throw node.refusal(`The test "${name}" needs "${key}".`);
  };
  const columns = () => {
    const named = column === undefined ? required(...COLUMN_KEYS) : argument(...COLUMN_KEYS);
    const lists = named ? namesOf(named).map((it) => columnsIn(resource, it)) : [[column!]];
    if (lists.length > 0 && lists.every((it) => it !== undefined)) return lists.flat();
    leaveOut(`"${name}" on an expression in "${resource.table.name}"`);
  };
  const where = argument("where", "row_condition");
  /** What holds for only some rows is no rule of the table's. */
  const always = (apply: (columns: string[]) => unknown) => {
    const found = columns();
    if (found && where) leaveOut(`"${name}" on some rows of "${resource.table.name}.${found.join(", ")}"`);
    else if (found) apply(found);
  };

  switch (name.replace(/^(?:dbt|dbt_utils|dbt_constraints|dbt_expectations)\./, "")) {
    case "not_null":
    case "expect_column_values_to_not_be_null":
      return always(([only, ...more]) => more.length > 0 || (resource.column(only!).notNull = true));
    case "unique":
    case "unique_combination_of_columns":
    case "expect_column_values_to_be_unique":
    case "expect_compound_columns_to_be_unique":
      return always((it) => resource.testedKeys.push(resource.key(it)));
    case "unique_key":
      return always((it) => resource.uniqueKeys.push(resource.key(it, argument("constraint_name")?.text())));
    case "primary_key":
      return always((it) => {
        const key = resource.key(it, argument("constraint_name")?.text());
        if (resource.primaryKey) resource.uniqueKeys.push(key);
        else resource.primaryKey = key;
      });
    case "accepted_values": {
      const list = required("values");
      const values = list.texts();
      const isComputed = list.kind !== "list" || values.some((it) => hasJinja(it) && render(it) === it);
      if (isComputed || values.length === 0) return leaveOut(`"${name}" with computed values`);
      const quote = !isOff(argument("quote") ?? list);
      // dbt puts each value between quotes as it is, so a quote within one is written twice.
      const plain = values.map((it) => (quote ? render(it).replaceAll("''", "'") : render(it)));
      return always(([only]) => (resource.column(only!).accepted ??= { values: [...new Set(plain)], quote }));
    }
    case "expect_column_values_to_be_of_type":
      return always(([only]) => (resource.column(only!).type ??= project.literal(required("column_type"))));
    case "relationships":
    case "relationships_where":
    case "foreign_key": {
      const conditions = Object.entries({
        dbt_where: where,
        dbt_from_condition: argument("from_condition"),
        dbt_to_condition: argument("to_condition"),
      }).flatMap(([key, value]) => (value ? [[key, value.requiredText().trim()] as const] : []));
      const own = columns();
      const fields = required("field", "pk_column_name", "pk_column_names");
      if (fields.texts().some((it) => /^[^"`]*(?:[(|]|::)/.test(it)))
        return leaveOut(`"${name}" on an expression in "${resource.table.name}"`);
      if (own)
        resource.joins.push({
          columns: own,
          target: targetOf(required("to", "pk_table_name")),
          targetColumns: namesOf(fields),
          name: argument("constraint_name")?.text(),
          conditions: conditions.length > 0 ? Object.fromEntries(conditions) : undefined,
          place: node.place,
        });
      return;
    }
    default:
      return leaveOut();
  }
}

export function readConstraint(project: Project, resource: Resource, node: DataNode, column?: string): void {
  const type = node.get("type").requiredText();
  const name = project.literal(node.get("name"));
  const expression = node.get("expression");
  if (type === "check") {
    resource.checks.push({ name, expression: render(expression.requiredText().trim()), column });
    return;
  }
  if (!/^(?:not_null|unique|primary_key|foreign_key)$/.test(type))
    return project.leaveOut(`a ${type} constraint of ${resource.table.name}`);
  const columns = column === undefined ? namesOf(node.get("columns")) : [column];
  if (columns.length === 0) throw node.refusal(`A model's ${type} constraint needs "columns".`);
  if (type === "not_null") for (const it of columns) resource.column(it).notNull = true;
  else if (type === "unique") resource.uniqueKeys.push(resource.key(columns, name));
  else if (type === "primary_key")
    resource.primaryKey = resource.key([...(resource.primaryKey?.columns ?? []), ...columns], name);
  else if (!node.get("to").isEmpty || expression.isEmpty) {
    const targetColumns = namesOf(node.get("to_columns"));
    resource.joins.push({
      columns,
      target: targetOf(node.get("to")),
      targetColumns,
      name,
      place: node.place,
    });
  } else {
    // Before dbt 1.9 it was all in the expression: `{{ ref('customers') }} (id)`.
    const text = expression.requiredText().trim();
    const list = /\(([^()']*)\)$/.exec(text);
    const target = targetOf(expression, text.slice(0, list?.index));
    const targetColumns = list?.[1]!.split(",").map(columnName).filter(Boolean) ?? [];
    resource.joins.push({ columns, target, targetColumns, name, place: node.place });
  }
}

/** An item of the `relationships` node that dbt-erdgen made up. */
export function readRelationship(
  project: Project,
  resource: Resource,
  node: DataNode,
  impliesKeys: boolean,
): void {
  const type = node.get("type").text();
  const cardinality = CARDINALITIES.find((it) => it === type?.toLowerCase().replace(/[_ ]/g, "-"));
  if (type !== undefined && !cardinality)
    throw node.get("type").refusal(`"${type}" is not one_to_one, one_to_many, many_to_one or many_to_many.`);
  const pairs = node.get("join").items();
  if (pairs.length === 0)
    throw node.refusal('A relationship needs "join", with "local" and "remote" columns.');
  const side = (key: string) => pairs.map((it) => columnName(it.get(key).requiredText()));
  resource.joins.push({
    columns: side("local"),
    target: targetOf(node.get("table")),
    targetColumns: side("remote"),
    name: project.literal(node.get("name")),
    note: project.describe(node).note,
    cardinality,
    impliesKeys: impliesKeys && cardinality !== undefined && cardinality !== "many-to-many",
    place: node.place,
  });
}
