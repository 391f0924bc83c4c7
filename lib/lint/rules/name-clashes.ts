/** Names that an engine, or a person, takes for one. */
import { indexBy } from "@/lib/engines/ddl/order";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Domain, Enum, Reference, Schema, Sequence, Table, View } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import { isForeignKey } from "@/lib/schema/reference-graph";
import { type LocalContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule, type Rule } from "../rule";
import { foldedName, nameScopes } from "./engine-facts";
import { groupChecker, sortedBy } from "./groups";
import { type Named, namedColumn, namedParts, namedReference, namedTable } from "./named-things";

type Holder = Table | Reference | View | Sequence | Enum | Domain;

const holdersOf = ({ tables, references, views, sequences, enums, domains }: Schema): Holder[] =>
  ([] as Holder[]).concat(tables, references, views, sequences, enums, domains);

function namesIn(holder: Holder): Named[] {
  if ("cardinality" in holder) return isForeignKey(holder) ? namedReference(holder) : [];
  if ("uniqueKeys" in holder) return [namedTable(holder), ...namedParts(holder)];
  const key = nameKey(holder);
  const named = { name: holder.name, owner: holder };
  if ("values" in holder)
    return [{ ...named, kind: "type", label: `enum "${key}"`, element: { kind: "enum", key } }];
  if ("type" in holder) return [{ ...named, kind: "type", label: `domain "${key}"` }];
  const kind = "query" in holder ? "view" : "sequence";
  return [{ ...named, kind, label: `${kind} "${key}"` }];
}

/** Where its name has to be unique. Postgres makes a type of each table and view. */
function spacesOf({ kind, owner }: Named, { engine }: LocalContext): string[] {
  const inSchema = (space: string) => `${space} ${owner.schema ?? ""}`;
  if (kind === "column") return ["column"];
  if (kind === "type") return engine === "postgres" ? [inSchema("type")] : [];
  if (kind === "sequence") return engine === "snowflake" ? [] : [inSchema("relation")];
  if (kind === "table" || kind === "view") return [inSchema("relation"), inSchema("type")];
  const scope = engine && nameScopes(engine)[kind];
  return scope ? [scope.perTable ? `${scope.space} of ${nameKey(owner)}` : inSchema(scope.space)] : [];
}

/** Whether MySQL tells tables apart by case depends on where it runs. */
const exactName = ({ kind, name }: Named, context: LocalContext) =>
  context.engine === "mysql" && (kind === "table" || kind === "view") ? name : foldedName(name, context);

/** Tables and views come first, so that the finding is on the thing that is easier to rename. */
const orderOf = ({ kind, label }: Named) => `${Number(!/^(?:table|view|sequence)$/.test(kind))} ${label}`;

/** Each with the first that has the same key in one of its spaces. */
function repeats(things: readonly Named[], context: LocalContext, keyOf: (it: Named) => string) {
  const firsts = new Map<string, Named>();
  return sortedBy(things, orderOf).flatMap((one) => {
    const keys = spacesOf(one, context).map((space) => `${space}\0${keyOf(one)}`);
    const first = keys.map((key) => firsts.get(key)).find(Boolean);
    for (const key of keys) if (!firsts.has(key)) firsts.set(key, one);
    return first ? [{ one, first }] : [];
  });
}

/** Only a person can say what a table or a column should be called. */
function renaming({ kind, name, owner, renamed }: Named, schema: Schema): Fix[] {
  if (!renamed || kind === "table" || kind === "column") return [];
  const taken = new Set(
    holdersOf(schema)
      .flatMap(namesIn)
      .map((it) => it.name.toLowerCase()),
  );
  const wanted = name.toLowerCase().includes(owner.name.toLowerCase()) ? name : `${owner.name}_${name}`;
  const to = freeName(wanted, (it) => taken.has(it.toLowerCase()));
  return [{ title: `Rename to "${to}"`, edits: renamed(to) }];
}

type Check = (things: readonly Named[], context: LocalContext) => Fault[];

const clashes: Check = (things, context) =>
  repeats(things, context, (it) => exactName(it, context)).map(({ one, first }) => ({
    element: one.element ?? first.element,
    part: one.element ? one.part : first.part,
    message: `The ${one.label} has the name of the ${first.label}, so ${context.engine ? ENGINE_LABELS[context.engine] : "an engine"} can make only one of them.`,
    fixes: (schema) => renaming(one, schema),
  }));

const caseTwins: Check = (things, context) =>
  repeats(
    things.filter(({ kind }) => kind === "table" || kind === "column"),
    context,
    () => "",
  )
    .filter(({ one, first }) => exactName(one, context) !== exactName(first, context))
    .map(({ one, first }) => ({
      element: one.element,
      message: `The ${one.label} differs from the ${first.label} only by letter case, which people and most engines do not tell apart.`,
    }));

/** Checks each set of names that differ at most by case: a table's columns, and all the others of the schema. */
function checksOf(check: Check): Pick<Rule, "checkTable" | "checkSchema"> {
  const acrossSchema = groupChecker(
    (holder: Holder) => namesIn(holder).map((it) => [it.name.toLowerCase(), it] as const),
    (things: readonly Named[], context) => (things.length > 1 ? check(things, context) : []),
  );
  return {
    checkTable(table, context) {
      const keys = new Set(table.columns.map(({ name }) => name.toLowerCase()));
      if (keys.size === table.columns.length || table.partitionOf) return undefined;
      const named = indexBy(
        table.columns.map(({ name }) => namedColumn(table, name)),
        ({ name }) => [name.toLowerCase()],
      );
      return [...keys].flatMap((key) => check(named(key), context));
    },
    checkSchema: ({ schema, local }) => acrossSchema(holdersOf(schema), local),
  };
}

export const NAME_CLASH_RULES: readonly Rule[] = [
  defineRule({
    id: "name_clash",
    title: "Two things with one name in the engine",
    reason: "It makes the first and refuses the second.",
    category: "names",
    level: "enforce",
    ...checksOf(clashes),
  }),

  defineRule({
    id: "names_differ_by_case",
    title: "Tables or columns that differ only by case",
    reason: "People confuse them, and most engines take them for one.",
    category: "names",
    level: "warn",
    ...checksOf(caseTwins),
  }),
];
