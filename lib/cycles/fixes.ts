import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { printTable } from "@/lib/dbml/print/table";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import type { Reference } from "@/lib/schema/model";
import { nameKey, sameName } from "@/lib/schema/names";
import type { Cycle, Cycles } from "./find-cycles";
import { junctionFor, type Junction } from "./junction";
import { columnsOf, hasDeferral, isAlwaysFilled, isMatchFull, takesNull, type Link } from "./links";
import { rankedLinks } from "./ranking";

export type CycleFix = {
  readonly title: string;
  readonly link: Link;
  readonly edits: readonly SchemaEdit[];
} & (
  | { readonly kind: "nullable"; readonly columns: readonly string[] }
  | { readonly kind: "deferrable" }
  | { readonly kind: "junction"; readonly junction: Junction }
);

/** For how many of a cycle's links fixes are offered, and how many are tried. */
const MOST_LINKS = 3;
const MOST_TRIED = 50;

function nullable(link: Link, { schema, engine }: Cycles): CycleFix | undefined {
  const { reference, from } = link;
  const required = columnsOf(from, reference.from.columns).filter((it) => !takesNull(it, schema, engine));
  const free = required
    .filter((it) => !(it.generated ?? it.inherited ?? from.partitionOf) && !isAlwaysFilled(it, schema))
    .map(({ name }) => name)
    .filter((name) => !from.primaryKey?.columns.includes(name));
  const needsAll = isMatchFull(reference, engine);
  if (free.length === 0 || (needsAll && free.length < required.length)) return undefined;
  // One null is enough, so a column such as a tenant's, which other keys rest on too, stays required.
  const isShared = (name: string) => (other: Reference) =>
    other !== reference && sameName(other.from.table, from) && other.from.columns.includes(name);
  const last = (names: string[]) =>
    names.findLast((it) => !schema.references.some(isShared(it))) ?? names.at(-1)!;
  const columns = needsAll || free.length === 1 ? free : [last(free)];
  return {
    kind: "nullable",
    title: `Make ${describeEnd({ table: from, columns })} nullable`,
    link,
    columns,
    edits: columns.map((column) => ({
      kind: "update-column",
      table: nameKey(from),
      column,
      changes: { notNull: false },
    })),
  };
}

function deferrable(link: Link, { engine }: Cycles): CycleFix | undefined {
  if (!hasDeferral(engine)) return undefined;
  const reference = referenceKey(link.reference);
  return {
    kind: "deferrable",
    title: `Defer the check of ${describeEnd(link.reference.from)}`,
    link,
    edits: [{ kind: "update-reference", reference, changes: { deferrable: "deferred" } }],
  };
}

function moved(link: Link, { schema }: Cycles): CycleFix | undefined {
  const junction = junctionFor(link, schema);
  if (!junction) return undefined;
  const { from } = link.reference;
  const table = nameKey(from.table);
  return {
    kind: "junction",
    title: `Move ${describeEnd(from)} to a junction table`,
    link,
    junction,
    edits: [
      { kind: "merge", dbml: printTable(junction.table) },
      { kind: "add-references", references: junction.references },
      { kind: "delete", elements: from.columns.map((key) => ({ kind: "column", table, key })) },
    ],
  };
}

/** The best link first, and for each the smallest change first. A cycle that has slack can only be done away with. */
export function fixesOf(cycle: Cycle, found: Cycles): CycleFix[] {
  const isTight = cycle.links.every(({ slack }) => !slack || slack === "itself");
  const makers = isTight ? [nullable, deferrable, moved] : [moved];
  const byLink: CycleFix[][] = [];
  for (const link of rankedLinks(cycle, found).slice(0, MOST_TRIED)) {
    const fixes = makers.flatMap((make) => make(link, found) ?? []);
    if (fixes.length > 0 && byLink.push(fixes) === MOST_LINKS) break;
  }
  return byLink.flat();
}

/** One fix for each impossible cycle that no earlier fix has seen to, and the cycles that have none. */
export function fixesForAll(found: Cycles, kind?: CycleFix["kind"]): { fixes: CycleFix[]; unfixed: Cycle[] } {
  const fixes = new Map<Reference, CycleFix>();
  const isOpen = ({ isImpossible, links }: Cycle) =>
    isImpossible && !links.some(({ reference }) => fixes.has(reference));
  for (const cycle of found.cycles) {
    const fix = isOpen(cycle) && fixesOf(cycle, found).find((it) => it.kind === (kind ?? it.kind));
    if (fix) fixes.set(fix.link.reference, fix);
  }
  return { fixes: [...fixes.values()], unfixed: found.cycles.filter(isOpen) };
}
