import type { Commentable } from "@/lib/project/threads";
import { type ElementId, sameElement } from "@/lib/schema/elements";
import { findReference } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Subject } from "./follower";

/** `users`, `users.email`, or `orders(user_id) → users(id)`. */
export function labelOf(element: Commentable): string {
  if (element.kind === "reference") return element.key.replace(")>", ") → ");
  return element.kind === "table" ? element.key : `${element.table}.${element.key}`;
}

export const describeSubject = ({ element, gone }: Subject) =>
  `${gone ? "deleted " : ""}${element.kind} ${labelOf(element)}`;

/** Keys of the tables that an element is part of. A reference is part of both of its own, the holder first. */
export function tablesOf(schema: Schema, element: Commentable): string[] {
  if (element.kind !== "reference") return [element.kind === "table" ? element.key : element.table];
  const reference = findReference(schema, element.key);
  return reference ? [nameKey(reference.from.table), nameKey(reference.to.table)] : [];
}

/** Tells whether an element is among the selected, or is part of a table or group that is. */
export function within(schema: Schema, selection: readonly ElementId[]): (element: Commentable) => boolean {
  const tables = new Set(
    selection.flatMap((chosen) => {
      if (chosen.kind === "table") return [chosen.key];
      const group =
        chosen.kind === "group" ? schema.groups.find(({ name }) => name === chosen.key) : undefined;
      return group?.tables.map(nameKey) ?? [];
    }),
  );
  const others = selection.filter(({ kind }) => kind !== "table");
  return (element) =>
    others.some((chosen) => sameElement(chosen, element)) ||
    (tables.size > 0 && tablesOf(schema, element).some((key) => tables.has(key)));
}
