import { USUAL_LENGTH } from "@/lib/engines/ddl/fit-types";
import { UNORDERED } from "@/lib/engines/postgres/ddl/type-families";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Column, IndexPart, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { type LocalContext, remembered } from "../context";
import type { Fault } from "../finding";
import { defineRule, type Rule } from "../rule";
import { asWritten, DIALECTS, postgresFacts, spellingOf } from "./engine-facts";
import { pathOf, typeFix } from "./fixes";
import { columnsOf, deletionOf, type TableIndex, tableIndexes } from "./table-indexes";

const isTree = ({ index: { method } }: TableIndex) => method === undefined || method === "btree";

/** An index is read in both directions, so only a change of direction within it counts. */
const partsOf = remembered(({ index: { parts } }: TableIndex) =>
  parts.map(({ kind, value, descending, nulls, operatorClass, collation, prefixLength }) =>
    JSON.stringify([
      kind,
      value,
      descending === parts[0]!.descending,
      nulls,
      operatorClass,
      collation,
      prefixLength,
    ]),
  ),
);

/** Whether `other` finds all that `one` does, in the same way, and refuses all that it refuses. */
function covers(other: TableIndex, one: TableIndex): boolean {
  const [a, b] = [one.index, other.index];
  const [short, long] = [partsOf(one), partsOf(other)];
  if (!short.every((part, at) => part === long[at]) || a.where !== b.where) return false;
  // Options can make it the clustered index, or hide it from queries.
  if (
    a.options !== b.options &&
    /(?<!non)clustered|visible|ignored|disable/i.test(`${a.options} ${b.options}`)
  )
    return false;
  if (
    !(isTree(one) && isTree(other)) &&
    (a.method !== b.method || a.options !== b.options || short.length < long.length)
  )
    return false;
  if (one.key?.withoutOverlaps !== other.key?.withoutOverlaps) return false;
  if (!(a.include ?? []).every((name) => columnsOf(other).includes(name) || b.include?.includes(name)))
    return false;
  if (!a.unique) return true;
  const isAsStrict =
    a.nullsNotDistinct === b.nullsNotDistinct && one.key?.deferrable === other.key?.deferrable;
  return !!b.unique && short.length === long.length && isAsStrict;
}

/** Each index that another makes needless. Of two that are alike, it is the later. */
const needlessIn = remembered((table: Table) => {
  const all = table.partitionOf ? [] : tableIndexes(table);
  return all.flatMap((one, at) => {
    if (one.part.kind === "primary-key") return [];
    const rivals = all.filter(
      (other, place) => place !== at && covers(other, one) && (place < at || !covers(one, other)),
    );
    const twin = rivals.find((other) => other.index.parts.length === one.index.parts.length);
    return rivals.length > 0 ? [{ one, other: twin ?? rivals[0]!, isTwin: !!twin }] : [];
  });
});

const needless = (table: Table, twins: boolean, relation: string): Fault[] =>
  needlessIn(table)
    .filter(({ isTwin }) => isTwin === twins)
    .map(({ one, other }) => ({
      part: one.part,
      message: `The ${one.label} of "${nameKey(table)}" ${relation} its ${other.label}, so every write pays for both where one would do.`,
      fixes: () => deletionOf(table, one.part),
    }));

function cannotIndex(column: Column, part: IndexPart, { index }: TableIndex, context: LocalContext): boolean {
  const { engine } = context;
  if (!engine) return false;
  if (engine === "postgres") {
    const { family, base } = postgresFacts(column.type, context);
    return !part.operatorClass && (UNORDERED.test(family) || base.spelling === "json");
  }
  // Options can make it a hashed, spatial or other index, which has limits of its own.
  if (/hash|indextype|xml|spatial|columnstore/i.test(index.options ?? "") || part.prefixLength) return false;
  const written = asWritten(column, context);
  if (engine === "mysql" && /(?:text|blob)$/i.test(written.type.name)) return true;
  return DIALECTS[engine].whyNoKey?.(written) !== undefined;
}

function indexableType({ type }: Column, context: LocalContext): string | undefined {
  const { kind } = context.meaningOf(type);
  if (context.engine === "postgres") return kind === "json" ? "jsonb" : undefined;
  return kind === "text" || kind === "binary"
    ? spellingOf({ kind, length: USUAL_LENGTH }, context)
    : undefined;
}

export const INDEX_RULES: readonly Rule[] = [
  defineRule({
    id: "duplicate_index",
    title: "Duplicate index",
    reason: "Every write pays for both, and no query gains.",
    category: "indexes",
    level: "warn",
    checkTable: (table) => needless(table, true, "repeats"),
  }),

  defineRule({
    id: "redundant_index",
    title: "Index that is the start of another",
    reason: "The longer one serves the same queries, and every write pays for both.",
    category: "indexes",
    level: "warn",
    checkTable: (table) => needless(table, false, "is the start of"),
  }),

  defineRule({
    id: "unindexable_type",
    title: "Key or index on a type that the engine cannot index",
    reason: "The engine refuses to make it.",
    category: "indexes",
    level: "enforce",
    checkTable: (table, context) =>
      (table.partitionOf ? [] : tableIndexes(table)).filter(isTree).flatMap((it) =>
        it.index.parts.flatMap((part) => {
          const column = part.kind === "column" && context.column(table, part.value);
          if (!column || !cannotIndex(column, part, it, context)) return [];
          const type = indexableType(column, context);
          return {
            part: it.part,
            message: `${pathOf(table, column.name)} is ${column.type.spelling}, which ${ENGINE_LABELS[context.engine!]} cannot index, so it refuses the ${it.label}.`,
            fixes: () => [
              ...(type ? [typeFix(table, column.name, type)] : []),
              ...deletionOf(table, it.part),
            ],
          };
        }),
      ),
  }),
];
