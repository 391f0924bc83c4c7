/** Which tables an export is about. */
import { didYouMean } from "@/lib/dbml/suggest";
import { InputError } from "@/lib/schema/diagnostics";
import { tablesInView } from "@/lib/schema/diagram-view";
import type { Schema } from "@/lib/schema/model";
import { nameKey, nameOfKey, qualifiedName } from "@/lib/schema/names";
import { neighbours } from "@/lib/schema/reference-graph";
import { tablesInSchemas } from "./tables-in-schemas";

/** Tables, groups and the view add up. With nothing named, it is the whole schema. */
export interface Scope {
  /** Keys, or names as a person types them. */
  readonly tables?: readonly string[];
  readonly groups?: readonly string[];
  /** A diagram view. */
  readonly view?: string;
  /** All their tables, where nothing else is named. Otherwise they limit the groups and the view. */
  readonly schemas?: readonly string[];
  /** Adds the tables that are at most this many references away. */
  readonly neighbours?: number;
}

/** The depth as a flag or a parameter gives it. Without a number, it is 1. */
export function parseDepth(text: string): number {
  if (/^\d*$/.test(text)) return Number(text || 1);
  throw new InputError(
    "invalid-option",
    `The depth of neighbours is a whole number, such as 2, not "${text}".`,
  );
}

/** The keys of the tables, or undefined for the whole schema. Throws an `InputError` for an unknown name. */
export function tablesInScope(schema: Schema, scope: Scope): Set<string> | undefined {
  const { tables, groups, view, schemas, neighbours: depth = 0 } = scope;
  const isNamed = Boolean(tables ?? groups ?? view);
  if (!isNamed && !schemas) {
    if (depth === 0) return undefined;
    throw new InputError("invalid-option", "Neighbours of what? Name a table, group, view or schema too.");
  }
  const listed = [
    ...(groups ?? []).flatMap((name) => named(schema.groups, name, "group").tables.map(nameKey)),
    ...(view ? tablesInView(schema, named(schema.diagramViews, view, "view")) : []),
  ];
  const inSchemas = schemas && (!isNamed || listed.length > 0) && new Set(tablesInSchemas(schema, schemas));
  const chosen = [
    ...keysOf(schema, tables ?? [], schemas ?? []),
    ...(!inSchemas ? listed : isNamed ? listed.filter((key) => inSchemas.has(key)) : inSchemas),
  ];
  return neighbours(schema, chosen, depth);
}

function named<Item extends { name: string }>(items: readonly Item[], name: string, kind: "group" | "view") {
  const found = items.find((item) => item.name === name);
  if (found) return found;
  const names = items.map((item) => item.name);
  const offer =
    names.length > 0
      ? `It has: ${names.slice(0, 20).join(", ")}${names.length > 20 ? "…" : "."}`
      : "It has none.";
  throw new InputError(
    `unknown-${kind}`,
    `The source has no ${kind === "view" ? "diagram view" : "table group"} "${name}".${didYouMean(name, names)} ${offer}`,
  );
}

/** A bare name that the default schema lacks is sought in the schemas that are named. */
function keysOf({ tables }: Schema, names: readonly string[], schemas: readonly string[]): string[] {
  const known = new Set(tables.map(nameKey));
  return names.map((typed) => {
    const name = nameOfKey(typed);
    const elsewhere = name.schema ? [] : schemas.map((schema) => qualifiedName(schema, name.name));
    const key = [typed, ...[name, ...elsewhere].map(nameKey)].find((it) => known.has(it));
    if (key !== undefined) return key;
    const namesake = tables.find((table) => table.name === name.name);
    const advice = namesake ? ` Did you mean "${nameKey(namesake)}"?` : didYouMean(nameKey(name), known);
    throw new InputError("unknown-table", `The source has no table "${nameKey(name)}".${advice}`);
  });
}
