/** What a foreign key leads to. */
import { indexBy } from "@/lib/engines/ddl/order";
import { listed } from "@/lib/engines/sql/words";
import { describeEnd } from "@/lib/schema/elements";
import { areUnique, sameColumns } from "@/lib/schema/keys";
import type { ReferenceEnd, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { type Link, type LocalContext, remembered, type SchemaContext } from "../context";
import type { Fault, Fix } from "../finding";
import { defineRule, type Rule } from "../rule";
import { optionalFix, referenceFix, tableId } from "./fixes";

/** A partition may have its keys from its parent. */
const isUnique = (table: Table, { columns }: ReferenceEnd, context: LocalContext) =>
  !!table.partitionOf || areUnique(columns, context.uniqueColumnLists(table));

function uniqueFix(table: Table, end: ReferenceEnd): Fix {
  const target = { table: nameKey(table), key: { columns: end.columns } };
  return table.primaryKey || !/^id$/i.test(end.columns.join())
    ? { title: `Make ${describeEnd(end)} unique`, edits: [{ kind: "add-unique-key", ...target }] }
    : { title: `Make ${describeEnd(end)} the primary key`, edits: [{ kind: "set-primary-key", ...target }] };
}

/** A reference from a key to something that is none most likely points the wrong way. */
function targetFixes({ reference, key, from, to }: Link, context: LocalContext): Fix[] {
  const reversal: Fix = {
    title: "Reverse the reference",
    edits: [{ kind: "reverse-reference", reference: key }],
  };
  return [...(isUnique(from, reference.from, context) ? [reversal] : []), uniqueFix(to, reference.to)];
}

const columnsKeyOf = remembered(({ reference }: Link) => reference.from.columns.join("\0"));

function rivalTargets(context: SchemaContext, table: Table): Fault[] {
  const links = context.linksFrom(table);
  if (links.length < 2 || new Set(links.map(columnsKeyOf)).size === links.length) return [];
  const leadsTo = (a: Link, b: Link) =>
    context
      .linksFrom(a.to)
      .filter((it) => sameColumns(it.reference.from.columns, a.reference.to.columns))
      .some((it) => it.to === b.to);
  const withColumns = indexBy(links, (link) => [columnsKeyOf(link)]);
  return [...new Set(links.map(columnsKeyOf))].flatMap((key): Fault[] => {
    const group = withColumns(key);
    // Where one target refers to the other, a row that is in the first is in both.
    const rivals = group.filter((link) => !group.some((other) => other !== link && leadsTo(other, link)));
    const targets = new Set(rivals.map(({ to }) => nameKey(to)));
    if (targets.size < 2) return [];
    const [element, ...related] = rivals.toReversed().map(({ key }) => ({ kind: "reference", key }) as const);
    const message = `${describeEnd(group[0]!.reference.from)} refers to ${listed(targets)}, so each value has to be in all of them and not just in one.`;
    return [{ element, related, message }];
  });
}

export const REFERENCE_TARGET_RULES: readonly Rule[] = [
  defineRule({
    id: "non_unique_target",
    title: "Reference to columns that are not unique",
    reason: "A foreign key must name one row, so engines refuse it.",
    category: "references",
    level: "enforce",
    checkReference(link, context) {
      const { from, to, cardinality } = link.reference;
      // The DDL adds the keys that a one-to-one reference implies.
      if (cardinality === "one-to-one" || isUnique(link.to, to, context)) return undefined;
      return {
        message: `${describeEnd(from)} refers to ${describeEnd(to)}, which is not unique, so a value does not name one row.`,
        fixes: () => targetFixes(link, context),
      };
    },
  }),

  defineRule({
    id: "one_to_one_not_unique",
    title: "One-to-one reference without a unique key",
    reason: "Only a unique key on each end keeps it from being one-to-many.",
    category: "references",
    level: "warn",
    checkReference(link, context) {
      const { from, to, cardinality } = link.reference;
      if (cardinality !== "one-to-one") return undefined;
      const loose = (
        [
          [link.from, from],
          [link.to, to],
        ] as const
      ).filter(([table, end]) => !isUnique(table, end, context));
      if (loose.length === 0) return undefined;
      const ends = listed(loose.map(([, end]) => describeEnd(end)));
      const unique = { title: `Make ${ends} unique`, edits: loose.flatMap((it) => uniqueFix(...it).edits) };
      const canBeMany = loose.length === 1 && loose[0]![1] === from;
      return {
        message: `The reference from ${describeEnd(from)} to ${describeEnd(to)} is one-to-one, but no key keeps rows from sharing a value of ${ends}.`,
        fixes: () => [
          unique,
          ...(canBeMany ? [referenceFix("Make it many-to-one", link, { cardinality: "many-to-one" })] : []),
        ],
      };
    },
  }),

  defineRule({
    id: "required_self_reference",
    title: "Required reference to its own table",
    reason: "The top of a hierarchy has nothing to refer to but itself.",
    category: "references",
    level: "warn",
    checkReference({ reference, from, to }, context) {
      const { columns } = reference.from;
      if (from !== to || !columns.every((name) => context.column(from, name)?.notNull)) return undefined;
      const pointing = columns.filter((name, at) => name !== reference.to.columns[at]);
      // From the primary key, it is a reference that points the wrong way, which other rules report.
      if (pointing.length === 0 || sameColumns(columns, from.primaryKey?.columns ?? [])) return undefined;
      return {
        message: `${describeEnd(reference.from)} refers to its own table and cannot be null, so the first row has to refer to itself.`,
        fixes: () => optionalFix(from, pointing),
      };
    },
  }),

  defineRule({
    id: "several_targets",
    title: "Column that refers to several tables",
    reason: "Foreign keys all hold at once, so they cannot say “one or the other”.",
    category: "references",
    level: "warn",
    checkSchema: (context) => context.schema.tables.flatMap((table) => rivalTargets(context, table)),
  }),

  defineRule({
    id: "isolated_table",
    title: "Table without references",
    reason: "It may be left over, or lack a foreign key.",
    category: "references",
    level: "off",
    checkSchema({ schema: { tables, references } }) {
      if (tables.length < 2) return undefined;
      const connected = new Set(
        references.flatMap(({ from, to }) => [nameKey(from.table), nameKey(to.table)]),
      );
      return tables
        .filter((table) => !table.partitionOf && !table.inherits && !connected.has(nameKey(table)))
        .map((table) => ({
          element: tableId(table),
          message: `"${nameKey(table)}" refers to nothing and nothing refers to it, so it may be left over or lack a foreign key.`,
        }));
    },
  }),
];
