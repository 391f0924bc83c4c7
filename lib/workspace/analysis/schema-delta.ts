import type { Schema } from "@/lib/schema/model";

/**
 * A schema in terms of the one before it, so that a keystroke sends the page one table and not a thousand.
 * In a list, a number stands for the item at that place before; `null` stands for the whole list as it was.
 */
export type SchemaDelta = Readonly<Record<string, unknown>>;

export function schemaDelta(before: Schema, after: Schema): SchemaDelta {
  return Object.fromEntries(
    Object.entries(after).map(([field, value]) => {
      const old = before[field as keyof Schema];
      if (!Array.isArray(value) || !Array.isArray(old)) return [field, value];
      if (value.length === old.length && value.every((item, at) => item === old[at])) return [field, null];
      const places = new Map<unknown, number>(old.map((item, at) => [item, at]));
      return [field, value.map((item) => places.get(item) ?? item)];
    }),
  );
}

export function applySchemaDelta(before: Schema, delta: SchemaDelta): Schema {
  const fields = Object.entries(delta).map(([field, value]) => {
    const old = before[field as keyof Schema];
    if (!Array.isArray(old)) return [field, value];
    return [
      field,
      Array.isArray(value) ? value.map((item) => (typeof item === "number" ? old[item] : item)) : old,
    ];
  });
  return Object.fromEntries(fields);
}
