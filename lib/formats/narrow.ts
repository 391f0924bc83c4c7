import { Meanings } from "@/lib/engines/ddl/meanings";
import { lists } from "@/lib/schema/diagram-view";
import type { Enum, Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA } from "@/lib/schema/names";
import { selectTables } from "@/lib/schema/select-tables";
import type { ReadResult } from "./format";
import { tablesInScope, type Scope } from "./scope";

const WORD = /[\p{L}\p{N}_]+/gu;

/** The tables in scope and what they need, or undefined where that is the whole schema. */
export function narrow(whole: Schema, scope: Scope): ReadResult | undefined {
  const keys = tablesInScope(whole, scope);
  if (!keys) return undefined;
  const { schema, diagnostics } = selectTables(whole, keys);
  const view = whole.diagramViews.find(({ name }) => name === scope.view);
  if (schema === whole && !view) return undefined;

  const enums = neededEnums(schema);
  const groups = schema.groups.filter(({ tables }) => tables.length > 0);
  // Only a view says which sticky notes belong with its tables.
  const stickyNotes = schema.stickyNotes.filter(({ name }) => !view || lists(view.stickyNotes, name));
  const { tables, domains, sequences, views, sqlObjects } = schema;
  const homes = [tables, enums, domains, sequences, views, sqlObjects]
    .flat()
    .map((it) => it.schema ?? DEFAULT_SCHEMA);
  const [inUse, groupNames, noteNames] = [new Set(homes), namesOf(groups), namesOf(stickyNotes)];
  const diagramViews = schema.diagramViews.map((it) => ({
    ...it,
    groups: among(it.groups, groupNames),
    schemas: among(it.schemas, inUse),
    stickyNotes: among(it.stickyNotes, noteNames),
  }));
  const namespaces = schema.namespaces.filter(({ name }) => inUse.has(name));
  return { schema: { ...schema, namespaces, enums, groups, stickyNotes, diagramViews }, diagnostics };
}

const namesOf = (items: readonly { name: string }[]) => new Set(items.map(({ name }) => name));
const among = (names: "all" | readonly string[], kept: ReadonlySet<string>) =>
  names === "all" ? names : names.filter((name) => kept.has(name));

/** Those that are a column's or a domain's type, and those that some SQL may name. */
function neededEnums(schema: Schema): Enum[] {
  const { tables, domains, views, sqlObjects } = schema;
  const meanings = new Meanings(schema);
  const columns = tables.flatMap((table) => table.columns);
  const types = new Set(
    [...columns, ...domains].map(({ type }) => meanings.ownType({ ...type, dimensions: 0 })),
  );
  const sql = [
    ...[...columns, ...domains].map((it) => (it.default?.kind === "expression" ? it.default.value : "")),
    ...columns.map(({ generated }) => generated?.expression),
    ...[...tables, ...domains].flatMap(({ checks }) => checks.map(({ expression }) => expression)),
    ...tables.flatMap(({ exclusions = [] }) => exclusions.map(({ definition }) => definition)),
    ...tables
      .flatMap(({ indexes }) => indexes)
      .flatMap(({ where, parts }) => [where, ...parts.map((it) => (it.kind === "column" ? "" : it.value))]),
    ...views.map(({ query }) => query),
    ...sqlObjects.map((object) => object.sql),
  ];
  const wordsIn = (text: string) => text.toLowerCase().match(WORD) ?? [];
  const words = new Set(wordsIn(sql.join(" ")));
  return schema.enums.filter((it) => types.has(it) || wordsIn(it.name).every((word) => words.has(word)));
}
