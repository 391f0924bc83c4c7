import { words } from "@/lib/engines/sql/words";
import { NameGuesser } from "@/lib/infer/by-name";
import { isPrimaryKey, ownColumnsOf, type Suggestion, wordsOf } from "@/lib/infer/keys";
import { activated, describeEnd } from "@/lib/schema/elements";
import { areUnique } from "@/lib/schema/keys";
import { LiveIndex } from "@/lib/schema/live-index";
import { findTable } from "@/lib/schema/lookup";
import type { Reference, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { remembered, type SchemaContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule } from "../rule";
import { pathOf } from "./fixes";

/** A schema with more guesses than this, and than it has foreign keys, does without them on purpose. */
const FEW = 5;
/** Their rows are meant to outlive what they are about. */
const RECORDS = words("log logs audit history archive event events");

const guesser = new NameGuesser();

/** The columns at either end of a reference of any kind, an inactive one included. */
const ends = new LiveIndex((reference: Reference) =>
  [reference.from, reference.to].flatMap((end) =>
    end.columns.map((name) => [`${nameKey(end.table)}.${name}`, { reference, end }] as const),
  ),
);

/** A partitioned table often leaves its foreign keys to its partitions. */
const mayDoWithout = ({ name, partitionBy }: Table) =>
  !!partitionBy || wordsOf(name).some((it) => RECORDS.has(it));

/** Only a name such as `user_id` says clearly enough that it is there to point at something. */
const candidatesOf = remembered((table: Table) =>
  (mayDoWithout(table) ? [] : ownColumnsOf(table))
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

/** `provider_session_id` is as often another system's session, and `view_id` in `default_views` some other view. */
function isLikely(
  { reference: { to }, reason }: Suggestion,
  child: Table,
  { schema, local }: SchemaContext,
): boolean {
  if (reason.startsWith("Ends in")) return false;
  const target = findTable(schema, nameKey(to.table))!;
  if (target === child && !reason.startsWith("Names a parent")) return false;
  return areUnique(to.columns, local.uniqueColumnLists(target));
}

function guesses(context: SchemaContext): Suggestion[] {
  const { schema } = context;
  guesser.follow(schema);
  ends.update(schema.references);
  const found: Suggestion[] = [];
  for (const table of schema.tables)
    for (const { child, path } of candidatesOf(table)) {
      const suggestion = ends.get(path).length === 0 && guesser.guess(child);
      if (suggestion && isLikely(suggestion, table, context)) found.push(suggestion);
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
    if (found.length <= Math.max(FEW, context.links.length)) return found.map(faultOf);
    return {
      message: `${found.length} columns such as ${describeEnd(found[0]!.reference.from)} look like references but have no foreign key, so they can name rows that are not there.`,
      fixes: () => [additionOf(`Add ${found.length} references`, found)],
    };
  },
});
