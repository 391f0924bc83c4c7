/** The references that a relations file asks for. */
import pluralize from "pluralize";
import { didYouMean } from "@/lib/dbml/suggest";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { describeEnd } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, sameName } from "@/lib/schema/names";
import {
  columnKey,
  isKey,
  isPrimaryKey,
  onlyNew,
  ownColumns,
  referringColumns,
  singular,
  suggestion,
  type Suggestion,
  type TableColumn,
  wordsOf,
} from "./keys";
import type { Mention, Relations } from "./relations-file";

/** It takes each literal part at its first place, so unlike a regular expression it never goes back. */
function fitsPattern(text: string, pattern: string): boolean {
  const [first = "", ...parts] = pattern.split("%");
  const last = parts.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** A table may be named with its schema or without, and in any letter case. */
function matcher({ text }: Mention): (found: TableColumn) => boolean {
  const dot = text.lastIndexOf(".");
  const [tablePattern, columnPattern] = [text.slice(0, dot).toLowerCase(), text.slice(dot + 1).toLowerCase()];
  return ({ table: { schema = DEFAULT_SCHEMA, name }, column }) =>
    fitsPattern(column.name.toLowerCase(), columnPattern) &&
    fitsPattern((tablePattern.includes(".") ? `${schema}.${name}` : name).toLowerCase(), tablePattern);
}

/** Whether the column is named after its own table, as `user_id` is in `users`. */
const bearsOwnName = ({ table, column }: TableColumn) =>
  wordsOf(column.name)
    .join("")
    .startsWith(singular(wordsOf(table.name)).join(""));

/** Pairs of child and parent, by one of the file's two rules. */
function byStrategy(columns: readonly TableColumn[], strategy: "default" | "identical") {
  const parents = new Map<string, TableColumn[]>();
  for (const parent of columns.filter(isKey)) {
    const { table, column } = parent;
    const name = (
      strategy === "default" ? `${pluralize.singular(table.name)}_${column.name}` : column.name
    ).toLowerCase();
    if (!parents.has(name)) parents.set(name, []);
    parents.get(name)!.push(parent);
  }
  // Many tables may have a key of one name. The one that is named after its table is the parent, or else none is.
  const narrowed = (all: readonly TableColumn[], prefers: (parent: TableColumn) => boolean) =>
    all.some(prefers) ? all.filter(prefers) : all;
  for (const [name, all] of parents)
    parents.set(name, [...narrowed(narrowed(all, bearsOwnName), isPrimaryKey)]);
  return columns.flatMap((child) => {
    const all = parents.get(child.column.name.toLowerCase()) ?? [];
    const best = all.length > 1 ? all.filter(({ table }) => table.schema === child.table.schema) : all;
    return best.length === 1 ? [{ child, parent: best[0]! }] : [];
  });
}

export interface Findings {
  readonly suggestions: Suggestion[];
  readonly diagnostics: Diagnostic[];
}

/** `guesses` come from elsewhere. They give way to the file's own references, and are subject to its exclusions. */
export function suggestByRelations(
  schema: Schema,
  relations: Relations,
  guesses: readonly Suggestion[],
): Findings {
  const columns = ownColumns(schema);
  const diagnostics: Diagnostic[] = [];
  const warn = ({ place }: Mention, message: string) =>
    diagnostics.push({ severity: "warning", code: "unmatched-relation", message, ...place });
  const find = (mention: Mention) => {
    const found = columns.filter(matcher(mention));
    const advice = () => (mention.text.includes("%") ? "" : didYouMean(mention.text, columns.map(columnKey)));
    if (found.length === 0) warn(mention, `No column matches "${mention.text}".${advice()}`);
    return found;
  };

  const excluded = new Set<string>();
  const pairKey = (child: string, parent: string) => JSON.stringify([child, parent]);
  const listed = relations.listed.flatMap(({ parent: mention, children, ignored }) => {
    const found = mention.text.includes("%") ? undefined : find(mention);
    const parent = found?.length === 1 ? found[0] : found?.find((it) => columnKey(it) === mention.text);
    if (!found) warn(mention, `A parent is one column, so "${mention.text}" cannot have a %.`);
    else if (!parent && found.length > 1)
      warn(mention, `"${mention.text}" could be ${found.map(columnKey).join(" or ")}. Name its schema.`);
    if (!parent) return [];
    for (const child of ignored.flatMap((pattern) => columns.filter(matcher(pattern)))) {
      excluded.add(pairKey(columnKey(child), columnKey(parent)));
    }
    return children.flatMap((pattern) => {
      const pairs = find(pattern).map((child) => ({ child, parent }));
      if (
        relations.ignoreSelfReferences &&
        !pattern.text.includes("%") &&
        pairs[0]?.child.table === parent.table
      ) {
        warn(
          pattern,
          `"${pattern.text}" is in its parent's table. Set ignoreSelfReferences to false to have it.`,
        );
      }
      return pairs;
    });
  });

  const endKeys = ({ reference }: Suggestion) =>
    [describeEnd(reference.from), describeEnd(reference.to)] as const;
  const isWanted = (found: Suggestion) => {
    const { from, to } = found.reference;
    return (
      !excluded.has(pairKey(...endKeys(found))) &&
      !(relations.ignoreSelfReferences && sameName(from.table, to.table))
    );
  };
  const own = listed
    .map(({ child, parent }) => suggestion(child, parent, "Listed in the file"))
    .filter(isWanted);
  const { strategy } = relations;
  const ruled = strategy
    ? byStrategy(columns, strategy).map(({ child, parent }) =>
        suggestion(child, parent, `By the file's ${strategy} strategy`),
      )
    : [];
  // A column that refers to something, in the schema or by an earlier of these, gets no guess.
  const taken = new Set([...referringColumns(schema), ...own.map((found) => endKeys(found)[0])]);
  const guessed = [...ruled, ...guesses].filter((found) => {
    const [child] = endKeys(found);
    if (taken.has(child) || !isWanted(found)) return false;
    taken.add(child);
    return true;
  });
  return { suggestions: onlyNew(schema, [...own, ...guessed]), diagnostics };
}
