/** Changes to a mutable copy of the model. */
import type { EditPlan } from "@/lib/dbml/edit/schema-edit";
import { referenceKey } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey } from "@/lib/schema/names";

export const find = (list, key: string) => list.find((item) => nameKey(item) === key);
export const named = (list, name: string) => list.find((item) => item.name === name);
export const remove = (list, isGone) => list.splice(0, list.length, ...list.filter((item) => !isGone(item)));
export const assign = (target, fields) =>
  Object.entries(fields).forEach(([key, value]) => (target[key] = value || undefined));
const mentionsOf = (model) =>
  [model.groups, model.diagramViews].flat().map(({ tables }) => (tables === "all" ? [] : tables));
const endsAt = (model, key: string) =>
  model.references.flatMap(({ from, to }) => [from, to]).filter((end) => nameKey(end.table) === key);

export function renameTable(model, key: string, to: string) {
  const tables = [
    find(model.tables, key),
    ...endsAt(model, key).map((end) => end.table),
    ...mentionsOf(model).flat(),
  ];
  for (const table of tables.filter((item) => nameKey(item) === key))
    Object.assign(table, { schema: undefined }, nameOfKey(to));
}

export function renameColumn(model, key: string, from: string, to: string) {
  const table = find(model.tables, key);
  named(table.columns, from).name = to;
  for (const holder of [
    table.primaryKey ?? [],
    table.uniqueKeys,
    table.records ?? [],
    endsAt(model, key),
  ].flat())
    holder.columns = holder.columns.map((name) => (name === from ? to : name));
  for (const part of table.indexes.flatMap(({ parts }) => parts)) if (part.value === from) part.value = to;
  for (const check of table.checks) if (check.column === from) check.column = to;
}

export function deleteColumn(model, key: string, name: string) {
  const table = find(model.tables, key);
  const isIn = (sql = "") =>
    sql.split(/\W+/).includes(name) || sql.includes(`"${name.replaceAll('"', '""')}"`);
  const ends = endsAt(model, key).filter(({ columns }) => columns.includes(name));
  remove(model.references, ({ from, to }) => ends.includes(from) || ends.includes(to));
  remove(table.columns, (column) => column.name === name);
  remove(table.uniqueKeys, ({ columns }) => columns.includes(name));
  remove(
    table.indexes,
    ({ parts, where }) => isIn(where) || parts.some(({ value }) => value === name || isIn(value)),
  );
  remove(table.checks, ({ column, expression }) => column === name || isIn(expression));
  for (const records of table.records ?? []) {
    const at = records.columns.indexOf(name);
    if (at >= 0) for (const list of [records.columns, ...records.rows]) list.splice(at, 1);
  }
  remove(table.records ?? [], ({ columns }) => columns.length === 0);
  remove(table.primaryKey?.columns ?? [], (column) => column === name);
  if (table.primaryKey?.columns.length === 0) delete table.primaryKey;
}

export function deleteTable(model, key: string) {
  for (const list of [model.tables, ...mentionsOf(model)]) remove(list, (table) => nameKey(table) === key);
  remove(model.references, ({ from, to }) => [from, to].some((end) => nameKey(end.table) === key));
}

export function setPrimary(table, name: string, isPrimary: boolean, actual) {
  const columns = (table.primaryKey?.columns ?? [])
    .filter((column) => column !== name)
    .concat(isPrimary ? [name] : []);
  table.primaryKey = columns.length > 0 ? { ...table.primaryKey, columns } : undefined;
  named(table.columns, name).notNull = isPrimary || named(actual.columns, name).notNull;
}

export function setGroup(model, key: string, group?: string) {
  for (const { tables } of model.groups) remove(tables, (table) => nameKey(table) === key);
  named(model.groups, group)?.tables.push(nameOfKey(key));
}

export function addCreated(model, actual: Schema, { created }: EditPlan) {
  for (const { element } of created)
    if (element.kind === "table") {
      model.tables.push(find(actual.tables, element.key));
      model.references.push(...actual.references.filter(({ from }) => nameKey(from.table) === element.key));
    } else if (element.kind === "reference")
      model.references.push(actual.references.find((item) => referenceKey(item) === element.key));
    else if (element.kind === "column")
      find(model.tables, element.table).columns.push(
        named(find(actual.tables, element.table).columns, element.key),
      );
}
