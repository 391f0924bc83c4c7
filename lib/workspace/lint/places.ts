/** Where findings stand in the text that is being typed. */
import type { Analyzer } from "@/lib/dbml/analyzer";
import type { Origin } from "@/lib/dbml/block";
import { interpret } from "@/lib/dbml/interpret/interpret";
import { declarationOf, locate } from "@/lib/dbml/locate";
import { membersOf, type Span } from "@/lib/dbml/syntax/tree";
import type { TextRange } from "@/lib/dbml/text-edit";
import type { Finding } from "@/lib/lint/finding";
import { RULES_SETTING } from "@/lib/lint/settings";

/** The line of `lint_rules` that is at fault, or else the setting's name. */
function settingsOrigin(analyzer: Analyzer, line: number | undefined): Origin<Span> | undefined {
  const { project, schema } = analyzer.linked();
  const setting = project && membersOf(project.node, "setting").find(({ key }) => key === RULES_SETTING);
  if (!project || !setting) return undefined;
  const { block } = project;
  // DBML takes the indentation and the first line end off the value, so its lines are found by their text.
  let node: Span | undefined;
  for (const text of line ? schema.settings![RULES_SETTING]!.split("\n", line) : []) {
    const start = text.trim() ? block.text.indexOf(text.trim(), (node ?? setting.name).end) : -1;
    if (start >= 0 && start < setting.end) node = { start, end: start + text.trim().length };
  }
  return { block, node: node ?? setting.name };
}

function partOrigin(analyzer: Analyzer, { element, part }: Finding): Origin<Span> | undefined {
  if (!part || (element.kind !== "table" && element.kind !== "enum")) return undefined;
  const { tables, scope } = analyzer.linked();
  if (part.kind === "enum-value") {
    const draft = scope.all("enum").get(element.key);
    const node = draft && membersOf(draft.node, "entry")[part.at];
    return node && { block: draft.block, node };
  }
  const table = tables.get(element.key);
  if (part.kind === "primary-key") return table?.primaryKey[0];
  return table?.[part.kind === "index" ? "indexes" : part.kind === "check" ? "checks" : "uniqueKeys"][
    part.at
  ];
}

export function originOf(analyzer: Analyzer, finding: Finding): Origin<Span> | undefined {
  const exact =
    finding.rule === RULES_SETTING
      ? settingsOrigin(analyzer, finding.place?.line)
      : partOrigin(analyzer, finding);
  return exact ?? declarationOf(analyzer, finding.element);
}

export function isInBrokenBlock(analyzer: Analyzer, finding: Finding): boolean {
  const block = originOf(analyzer, finding)?.block;
  return !!block && (block.stale || interpret(block).broken);
}

/** Absent for one in a broken block, unless its name can still be found there. */
export function rangeOfFinding(analyzer: Analyzer, finding: Finding): TextRange | undefined {
  const origin = originOf(analyzer, finding);
  if (!origin?.block.stale) return origin?.block.rangeOf(origin.node);
  if (finding.part) return undefined;
  const range = locate(analyzer, finding.element);
  const live = analyzer.liveBlock(origin.block);
  const keyword = live?.syntax.declarations[0]?.keyword;
  return keyword && range?.start !== live.start + keyword.start ? range : undefined;
}
