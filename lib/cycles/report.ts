/** Cycles as the command line prints them. */
import { describeEnd } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import { CAP_NOTICE, describeCount, describePath, describeReason, slackLink } from "./describe";
import { MOST_CYCLES, type Cycles } from "./find-cycles";
import { fixesForAll, fixesOf, type CycleFix } from "./fixes";
import type { Link } from "./links";
import { sqlOfFixes } from "./sql/fix-sql";

/** A name's line break must not end a comment, nor its control characters drive the terminal. */
const oneLine = (text: string) => text.replace(/\p{Cc}/gu, " ");

export function textReport(found: Cycles): string {
  const paragraphs = found.cycles.map((cycle) => [
    `${cycle.isImpossible ? "impossible" : "harmless"}: ${describePath(cycle)}`,
    ...cycle.links.map(({ reference: { from, to } }) => `  ${describeEnd(from)} > ${describeEnd(to)}`),
    `  ${describeReason(cycle)}`,
    ...(cycle.isImpossible ? fixesOf(cycle, found).map(({ title }) => `  fix: ${title}`) : []),
  ]);
  paragraphs.push([describeCount(found), ...(found.isCapped ? [CAP_NOTICE] : [])]);
  return paragraphs.map((lines) => `${lines.map(oneLine).join("\n")}\n`).join("\n");
}

function linkJson({ reference: { name, from, to }, slack }: Link) {
  return {
    name: name ?? null,
    from: { table: nameKey(from.table), columns: from.columns },
    to: { table: nameKey(to.table), columns: to.columns },
    slack: slack ?? null,
  };
}

export async function jsonReport(found: Cycles): Promise<string> {
  const offered = found.cycles.map((cycle) => fixesOf(cycle, found));
  const outcomes = (await sqlOfFixes(offered.flat(), found)).values();
  const cycles = found.cycles.map((cycle, at) => ({
    tables: cycle.links.map(({ from }) => nameKey(from)),
    impossible: cycle.isImpossible,
    reason: describeReason(cycle),
    links: cycle.links.map(linkJson),
    harmless_link: cycle.isImpossible ? null : cycle.links.indexOf(slackLink(cycle)!),
    fixes: offered[at]!.map(({ kind, title, link }) => {
      const { sql = null, whyNot = null } = outcomes.next().value!;
      return { kind, title, link: cycle.links.indexOf(link), sql, why_no_sql: whyNot };
    }),
  }));
  const report = { dialect: found.engine, capped: found.isCapped, cap: MOST_CYCLES, cycles };
  return `${JSON.stringify(report, null, 2)}\n`;
}

/** One script that sees to every impossible cycle that is listed. All else in it is a comment. */
export async function sqlReport(found: Cycles, kind?: CycleFix["kind"]): Promise<string> {
  const comment = (text: string) => `-- ${oneLine(text)}\n`;
  const { fixes, unfixed } = fixesForAll(found, kind);
  const outcomes = await sqlOfFixes(fixes, found, { inTurn: true });
  const isCapped = found.cycles.some((cycle) => cycle.isImpossible && cycle.isCapped);
  return [
    comment(describeCount(found)) +
      (isCapped ? comment("There are more than are listed. Look for cycles again after this has run.") : ""),
    ...outcomes.map(
      ({ sql, whyNot }, at) => comment(fixes[at]!.title) + (sql ?? comment(`No SQL: ${whyNot}`)),
    ),
    ...unfixed.map((cycle) => comment(`No ${kind ? `${kind} ` : ""}fix applies to ${describePath(cycle)}.`)),
  ].join("\n");
}
