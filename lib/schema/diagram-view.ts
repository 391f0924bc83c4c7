import type { DiagramView, Schema } from "./model";
import { DEFAULT_SCHEMA, nameKey } from "./names";

export const lists = (names: "all" | readonly string[], name: string) =>
  names === "all" || names.includes(name);

/** The keys of the tables that a view shows. */
export function tablesInView({ tables, groups }: Schema, view: DiagramView): string[] {
  return [
    ...(view.tables === "all" ? tables : view.tables),
    ...groups.flatMap((group) => (lists(view.groups, group.name) ? group.tables : [])),
    ...tables.filter(({ schema = DEFAULT_SCHEMA }) => lists(view.schemas, schema)),
  ].map(nameKey);
}
