import { NameGuesser } from "@/lib/infer/by-name";
import { isPrimaryKey, ownColumnsOf, type Suggestion, wordsOf } from "@/lib/infer/keys";
import { activated, describeEnd } from "@/lib/schema/elements";
import { LiveIndex } from "@/lib/schema/live-index";
import type { Reference, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { remembered, type SchemaContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule } from "../rule";
import { pathOf } from "./fixes";

/** A schema with no foreign key, and more guesses than this, does without them on purpose. */
const FEW = 5;

const guesser = new NameGuesser();

/** The columns at either end of a reference of any kind, an inactive one included. */
const ends = new LiveIndex((reference: Reference) =>
  [reference.from, reference.to].flatMap((end) =>
    end.columns.map((name) => [`${nameKey(end.table)}.${name}`, { reference, end }] as const),
  ),
);

/** Only a name such as `user_id` says clearly enough that it is there to point at something. */
const candidatesOf = remembered((table: Table) =>
  ownColumnsOf(table)
    .filter(({ column }) => /.id$/i.test(column.name))
    .filter((child) => !isPrimaryKey(child) || wordsOf(child.column.name).length > 1)
    .map((child) => ({ child, path: pathOf(table, child.column.name) })),
);

const additionOf = (title: string, suggestions: readonly Suggestion[]): Fix => ({
  title,
  edits: [{ kind: "add-references", references: suggestions.map(({ reference }) => activated(reference)) }],
});

const faultOf = remembered((suggestion: Suggestion): Fault => {
  const { from, to } = suggestion.reference;
  return {
    element: { kind: "column", table: nameKey(from.table), key: from.columns[0]! },
    message: `${describeEnd(from)} looks like a reference to ${describeEnd(to)} but has no foreign key, so it can name a row that is not there.`,
    context: { referenced_table: nameKey(to.table) },
    fixes: () => [additionOf(`Add a reference to ${describeEnd(to)}`, [suggestion])],
  };
});

function guesses({ schema }: SchemaContext): Suggestion[] {
  guesser.follow(schema);
  ends.update(schema.references);
  const found: Suggestion[] = [];
  for (const table of schema.tables)
    for (const { child, path } of candidatesOf(table)) {
      const suggestion = ends.get(path).length === 0 && guesser.guess(child);
      if (suggestion) found.push(suggestion);
    }
  return found;
}

export const MISSING_REFERENCE = defineRule({
  id: "missing_reference",
  title: "Likely missing reference",
  reason: "Without a foreign key, a column can name a row that is not there.",
  category: "references",
  level: "warn",
  checkSchema(context) {
    const found = guesses(context);
    if (context.links.length > 0 || found.length <= FEW) return found.map(faultOf);
    return {
      message: `The schema has no foreign keys, though ${found.length} columns such as ${describeEnd(found[0]!.reference.from)} look like references, so they can name rows that are not there.`,
      fixes: () => [additionOf(`Add ${found.length} references`, found)],
    };
  },
});
