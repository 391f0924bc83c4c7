import type { Reference, ReferenceEnd } from "./model";
import { nameKey } from "./names";

/** Names a part of a schema that a person can select. Tables and enums go by their `nameKey`. */
export type ElementId =
  | { readonly kind: "project" }
  | { readonly kind: "table"; readonly key: string }
  | { readonly kind: "column"; readonly table: string; readonly key: string }
  | { readonly kind: "reference"; readonly key: string }
  | { readonly kind: "enum"; readonly key: string }
  | { readonly kind: "group"; readonly key: string }
  | { readonly kind: "note"; readonly key: string }
  | { readonly kind: "diagram-view"; readonly key: string };

const endKey = ({ table, columns }: ReferenceEnd) =>
  `${nameKey(table)}(${columns.map((name) => nameKey({ name })).join(".")})`;

/** A reference goes by its two ends, since most have no name. */
export function referenceKey({ from, to }: Pick<Reference, "from" | "to">): string {
  return `${endKey(from)}>${endKey(to)}`;
}

export function sameElement(a: ElementId, b: ElementId): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "project" || b.kind === "project") return true;
  return a.key === b.key && (a.kind !== "column" || b.kind !== "column" || a.table === b.table);
}

export const activated = ({ inactive: _inactive, ...reference }: Reference): Reference => reference;

/** `orders.user_id`, for people. */
export function describeEnd({ table, columns }: ReferenceEnd): string {
  return `${nameKey(table)}.${columns.length === 1 ? columns[0] : `(${columns.join(", ")})`}`;
}
