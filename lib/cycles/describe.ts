import { counted } from "@/lib/schema/diagnostics";
import { describeEnd } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import { MOST_CYCLES, type Cycle, type Cycles } from "./find-cycles";
import type { Link, Slack } from "./links";

const MOST_NAMED = 8;

/** In the order in which they are given as the reason. */
const SLACKS: Readonly<Record<Slack, string>> = {
  unenforced: "is not enforced",
  nullable: "can be null",
  deferred: "is checked only at commit",
  deferrable: "can be deferred with SET CONSTRAINTS",
  itself: "is required, so the first row has to refer to itself",
};

export const CAP_NOTICE = `There are too many cycles to list. Up to ${MOST_CYCLES} of the shortest are given for each group of tables, and one at least wherever inserts are impossible.`;

/** `stores → staff → stores` */
export function describePath({ links }: Cycle): string {
  const names = links.slice(0, MOST_NAMED).map(({ from }) => nameKey(from));
  const rest = links.length - names.length;
  return [...names, ...(rest > 0 ? [`(${counted(rest, "more table")})`] : []), names[0]].join(" → ");
}

/** The link that makes a cycle harmless. */
export function slackLink({ links }: Cycle): Link | undefined {
  return Object.keys(SLACKS)
    .map((kind) => links.find(({ slack }) => slack === kind))
    .find((link) => link);
}

/** A sentence that says why the cycle is impossible, or why it is not. */
export function describeReason(cycle: Cycle): string {
  const link = slackLink(cycle);
  return link
    ? `${describeEnd(link.reference.from)} ${SLACKS[link.slack!]}.`
    : "Every key is required and checked at once, so no table can get its first row.";
}

export function describeCount({ cycles, isCapped }: Cycles): string {
  if (cycles.length === 0) return "No cycles.";
  const impossible = cycles.filter(({ isImpossible }) => isImpossible).length;
  const verdict = `${impossible || "none"} ${impossible > 1 ? "make" : "makes"} inserts impossible`;
  return `${counted(cycles.length, "cycle")}${isCapped ? " listed" : ""}; ${verdict}.`;
}
