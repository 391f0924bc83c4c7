import { describePath, describeReason } from "@/lib/cycles/describe";
import { cycleKey, findCycles, type Cycle } from "@/lib/cycles/find-cycles";
import { fixesOf } from "@/lib/cycles/fixes";
import type { Link } from "@/lib/cycles/links";
import { rankedLinks } from "@/lib/cycles/ranking";
import { referenceKey, type ElementId } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { remembered } from "../context";
import type { Fix } from "../finding";
import { defineRule } from "../rule";

const elementOf = ({ reference }: Link): ElementId => ({ kind: "reference", key: referenceKey(reference) });

const cyclesByKey = remembered((schema: Schema) => {
  const found = findCycles(schema);
  return { found, cycles: new Map(found.cycles.map((cycle) => [cycleKey(cycle), cycle])) };
});

function fixesIn(schema: Schema, earlier: Cycle): Fix[] {
  const { found, cycles } = cyclesByKey(schema);
  const cycle = cycles.get(cycleKey(earlier));
  return cycle ? fixesOf(cycle, found).map(({ title, edits }) => ({ title, edits })) : [];
}

function messageOf(cycle: Cycle): string {
  const verdict = cycle.isImpossible ? " makes inserts impossible." : " does not stop inserts:";
  const more = cycle.isCapped ? " These tables have too many cycles to list them all." : "";
  return `The cycle ${describePath(cycle)}${verdict} ${describeReason(cycle)}${more}`;
}

export const CIRCULAR_DEPENDENCY = defineRule({
  id: "circular_dependency",
  title: "A cycle of required references",
  reason: "Each table needs a row of the next one first, so none can get its first row.",
  category: "references",
  level: "warn",
  parameters: { harmless: { kind: "flag", label: "Harmless cycles too", default: false } },
  checkSchema({ schema }, { harmless }) {
    const found = findCycles(schema, { harmless });
    return found.cycles.map((cycle) => ({
      message: messageOf(cycle),
      element: elementOf(rankedLinks(cycle, found)[0]!),
      related: cycle.links.map(elementOf),
      context: { cycle: cycle.links.map(({ from }) => nameKey(from)), impossible: cycle.isImpossible },
      fixes: (now: Schema) => fixesIn(now, cycle),
    }));
  },
});
