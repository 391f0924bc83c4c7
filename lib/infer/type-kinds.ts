import type { ColumnType } from "@/lib/schema/column-type";
import { findEnum } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

/** As every engine spells them, and as people do in DBML. */
const KINDS: readonly (readonly [string, RegExp])[] = [
  ["integer", /^(?:(?:tiny|small|medium|big)?(?:int(?:eger)?|serial)\d*|long)(?: |$)/],
  ["text", /^(?:n?(?:var)?char(?:acter)?2?|bpchar|(?:tiny|medium|long|ci|n)?text|string)(?: |$)/],
  ["uuid", /^(?:uuid|guid|uniqueidentifier)$/],
];

/** Gives what kind of value a type holds. A key and a column that refers to it hold the same kind. */
export function kindFinder(schema: Schema): (type: ColumnType) => string {
  const domains = new Map(schema.domains.map((domain) => [nameKey(domain), domain.type]));
  return (declared) => {
    let type = declared;
    // Domains in DBML can go round in a circle.
    for (let left = domains.size; left > 0 && type.dimensions === 0 && domains.has(nameKey(type)); left--) {
      type = domains.get(nameKey(type))!;
    }
    const name = type.name.toLowerCase();
    if (type.dimensions > 0 || findEnum(schema, nameKey(type))) return type.spelling;
    if (/^(?:numeric|decimal|number)$/.test(name))
      return Number(type.args[1] ?? 0) === 0 ? "integer" : "decimal";
    return KINDS.find(([, pattern]) => pattern.test(name))?.[0] ?? name;
  };
}
