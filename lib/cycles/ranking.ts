import type { Reference } from "@/lib/schema/model";
import type { Cycle, Cycles } from "./find-cycles";
import type { Link } from "./links";

const tallies = new WeakMap<Cycles, ReadonlyMap<Reference, number>>();

/** How many impossible cycles each reference is on. */
function tallyOf(found: Cycles): ReadonlyMap<Reference, number> {
  const known = tallies.get(found);
  if (known) return known;
  const tally = new Map<Reference, number>();
  for (const { links, isImpossible } of found.cycles)
    for (const { reference } of isImpossible ? links : [])
      tally.set(reference, (tally.get(reference) ?? 0) + 1);
  tallies.set(found, tally);
  return tally;
}

const letters = (name: string) => name.toLowerCase().replaceAll("_", "");

/** `staff.store_id` says whose a row is, where `stores.manager_id` only picks one out. */
function isNamedAfterTarget({ reference, to }: Link): boolean {
  const stem = letters(to.name).replace(/(?<=.)(?:ies|es|s)$/, "");
  return reference.from.columns.some((name) => letters(name).startsWith(stem));
}

/** The link that is best changed comes first: the one on the most impossible cycles, and least like ownership. */
export function rankedLinks({ links, isImpossible }: Cycle, found: Cycles): Link[] {
  const tally = tallyOf(found);
  const scored = links.map((link) => {
    const { reference, from, slack } = link;
    const isInKey = reference.from.columns.every((name) => from.primaryKey?.columns.includes(name));
    const score = [
      Number(!isInKey),
      isImpossible ? tally.get(reference)! : Number(!!slack),
      Number(reference.onDelete !== "cascade"),
      Number(!isNamedAfterTarget(link)),
    ];
    return { link, score };
  });
  scored.sort((a, b) => a.score.reduce((order, value, at) => order || b.score[at]! - value, 0));
  return scored.map(({ link }) => link);
}
