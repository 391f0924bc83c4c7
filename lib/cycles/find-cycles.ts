import { referenceKey } from "@/lib/schema/elements";
import type { EngineId, Schema, Table } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { isForeignKey } from "@/lib/schema/reference-graph";
import { strongComponents } from "@/lib/schema/strong-components";
import { slackOf, type Link } from "./links";
import { shortestCycles } from "./shortest-cycles";

/** How many are listed for one group of tables that all lead to one another. */
export const MOST_CYCLES = 50;

export interface Cycle {
  /** Each leads to the table that the next starts from. No table comes twice. */
  readonly links: readonly Link[];
  /** No link has slack, so no table of the cycle can get its first row. */
  readonly isImpossible: boolean;
  /** Its tables have more cycles among them than are listed, or too many ways to search. */
  readonly isCapped: boolean;
}

export interface Cycles {
  readonly schema: Schema;
  readonly engine: EngineId;
  /** The impossible ones first, then the shortest. */
  readonly cycles: readonly Cycle[];
  readonly isCapped: boolean;
}

/** The same whichever link the cycle starts at. */
export const cycleKey = ({ links }: Cycle) =>
  links
    .map(({ reference }) => referenceKey(reference))
    .sort()
    .join("\n");

function linksOf({ tables, references }: Schema): Link[] {
  // A name's key would cost more to make than all the rest.
  const schemas = new Map<string | undefined, Map<string, Table>>();
  for (const table of tables.toReversed())
    schemas.set(table.schema, (schemas.get(table.schema) ?? new Map<string, Table>()).set(table.name, table));
  const tableOf = ({ schema, name }: QualifiedName) => schemas.get(schema)?.get(name);
  const links: Link[] = [];
  for (const reference of references) {
    const from = tableOf(reference.from.table);
    const to = tableOf(reference.to.table);
    if (from && to && isForeignKey(reference)) links.push({ reference, from, to });
  }
  return links;
}

/** The links that lie on a cycle of several tables, by their strongly connected component. */
function tanglesOf(links: readonly Link[]): Link[][] {
  const targets = new Map<Table, Table[]>();
  for (const { from, to } of links) if (!targets.get(from)?.push(to)) targets.set(from, [to]);
  const tangleOf = new Map<Table, Link[]>();
  for (const tables of strongComponents(targets.keys(), (table) => targets.get(table) ?? [])) {
    const tangle: Link[] = [];
    if (tables.length > 1) for (const table of tables) tangleOf.set(table, tangle);
  }
  for (const link of links) {
    const tangle = tangleOf.get(link.from);
    if (tangle && link.from !== link.to && tangle === tangleOf.get(link.to)) tangle.push(link);
  }
  return [...new Set(tangleOf.values())];
}

/** A schema that names no engine is taken for PostgreSQL's. */
export function findCycles(
  schema: Schema,
  { engine = schema.engine ?? "postgres", harmless = true }: { engine?: EngineId; harmless?: boolean } = {},
): Cycles {
  const judged = (link: Link): Link => {
    const slack = slackOf(link, schema, engine);
    return slack ? { ...link, slack } : link;
  };
  const all = linksOf(schema);
  const cycles: Cycle[] = [];
  let isAnyCapped = false;
  function list(tangle: readonly Link[], isImpossible: boolean): void {
    const { cycles: found, isCapped } = shortestCycles(tangle, MOST_CYCLES);
    isAnyCapped ||= isCapped;
    for (const links of found)
      if (isImpossible || links.some(({ slack }) => slack)) cycles.push({ links, isImpossible, isCapped });
  }
  for (const tangle of tanglesOf(all)) {
    const links = tangle.map(judged);
    const required = links.filter(({ slack }) => !slack);
    const hasSlack = required.length < links.length;
    // Sought by themselves, so that no number of shorter, harmless cycles can hide one.
    for (const knot of hasSlack ? tanglesOf(required) : [required]) list(knot, true);
    if (harmless && hasSlack) list(links, false);
  }
  for (const link of harmless ? all : [])
    if (link.from === link.to) cycles.push({ links: [judged(link)], isImpossible: false, isCapped: false });
  cycles.sort((a, b) => Number(b.isImpossible) - Number(a.isImpossible) || a.links.length - b.links.length);
  return { schema, engine, cycles, isCapped: isAnyCapped };
}
