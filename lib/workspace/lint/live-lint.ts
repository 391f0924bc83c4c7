import type { Analysis, Analyzer } from "@/lib/dbml/analyzer";
import type { Origin } from "@/lib/dbml/block";
import { addTo } from "@/lib/dbml/compact";
import type { Span } from "@/lib/dbml/syntax/tree";
import type { TextRange } from "@/lib/dbml/text-edit";
import { projectConfig, type LintConfig } from "@/lib/lint/config";
import { remembered } from "@/lib/lint/context";
import type { Finding } from "@/lib/lint/finding";
import { lintSchema } from "@/lib/lint/lint";
import { RULES_SETTING } from "@/lib/lint/settings";
import { isInputError } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { findReference } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import type { FindingsDelta, ListedFinding } from "./listed";
import { isInBrokenBlock, originOf, rangeOfFinding } from "./places";

/** Monaco draws no more than 500 markers in a file, and syntax errors need some of those. */
const MOST_MARKERS = 400;

type Marker = Span & Pick<ListedFinding, "rule" | "level" | "message">;

interface Entry {
  readonly id: number;
  finding: Finding;
  /** Where it was last found, which holds for as long as that block is in its file. */
  origin?: Origin<Span>;
}

const keyOf = remembered(({ rule, level, message, element, part }: Finding) =>
  JSON.stringify([rule, level, message, element, part]),
);

export function tableOf(schema: Schema, element: ElementId): string | undefined {
  if (element.kind === "table") return element.key;
  if (element.kind === "column") return element.table;
  const reference = element.kind === "reference" && findReference(schema, element.key);
  return reference ? nameKey(reference.from.table) : undefined;
}

/** A fix may read the whole schema, so only so many findings of a rule are asked whether they have one. */
const MOST_ASKED = 20;

function fixableRules(schema: Schema, findings: readonly Finding[]): Set<string> {
  const byRule = new Map<string, Finding[]>();
  for (const finding of findings) if (finding.fixes) addTo(byRule, finding.rule, finding);
  const hasFix = (rule: string) =>
    byRule
      .get(rule)!
      .slice(0, MOST_ASKED)
      .some((it) => it.fixes!(schema).length > 0);
  return new Set([...byRule.keys()].filter(hasFix));
}

/** The worker's side of lint: the findings of the present text, and those that the page last got. */
export class LiveLint {
  /** While `lint_rules` is broken, the rules stay as they last were. */
  config!: LintConfig;
  /** What is wrong with `lint_rules`. */
  fault?: Finding;
  private entries = new Map<string, Entry>();
  private linted?: Analysis;
  private sent: readonly number[] = [];
  private lastId = 0;

  constructor(readonly analyzer: Analyzer) {}

  /** Resolves when the findings are those of the present text. */
  async catchUp(): Promise<void> {
    for (let analysis; (analysis = this.analyzer.analyze()) !== this.linted;) {
      const { config, fault } = await this.configFor(analysis.schema);
      // More may have been typed while the YAML parser was loading.
      if (analysis !== this.analyzer.analyze()) continue;
      this.config = config;
      this.fault = fault;
      this.list([...(fault ? [fault] : []), ...lintSchema(analysis.schema, config)], analysis);
    }
  }

  /** Absent if the findings are the same as were sent last. */
  delta(): FindingsDelta | undefined {
    const entries = [...this.entries.values()];
    const [before, ids] = [this.sent, entries.map(({ id }) => id)];
    if (sameItems(before, ids)) return undefined;
    this.sent = ids;
    const known = new Set(before);
    const { schema } = this.analyzer.analyze();
    const fixable = fixableRules(
      schema,
      entries.flatMap(({ id, finding }) => (known.has(id) ? [] : finding)),
    );
    return entries.map(({ id, finding: { rule, level, message, element, fixes } }) =>
      known.has(id)
        ? id
        : {
            id,
            rule,
            level,
            message,
            element,
            table: tableOf(schema, element),
            isFixable: !!fixes && fixable.has(rule),
          },
    );
  }

  find(id: number): Finding | undefined {
    for (const entry of this.entries.values()) if (entry.id === id) return entry.finding;
    return undefined;
  }

  /** The findings of a file, in the order of the text. */
  placedIn(file: string): (Entry & { readonly range: TextRange })[] {
    const placed = [];
    const blocks = new Set(this.analyzer.file(file)?.blocks);
    for (const entry of this.entries.values()) {
      const { id, finding } = entry;
      if (!entry.origin || !blocks.has(entry.origin.block)) entry.origin = originOf(this.analyzer, finding);
      const { origin } = entry;
      const range = origin?.block.stale
        ? rangeOfFinding(this.analyzer, finding)
        : origin?.block.rangeOf(origin.node);
      if (range?.file === file) placed.push({ id, finding, range });
    }
    return placed.sort((a, b) => a.range.start - b.range.start);
  }

  /** All of a file's markers or, of too many, those around an offset. */
  markersNear(file: string, offset: number): { markers: Marker[]; isAll: boolean } {
    const placed = this.placedIn(file);
    const middle = placed.findLastIndex(({ range }) => range.start <= offset);
    const first = Math.max(0, Math.min(middle - MOST_MARKERS / 2, placed.length - MOST_MARKERS));
    const markers = placed
      .slice(first, first + MOST_MARKERS)
      .map(({ range: { start, end }, finding: { rule, level, message } }) => ({
        start,
        end,
        rule,
        level,
        message,
      }));
    return { markers, isAll: markers.length === placed.length };
  }

  private async configFor(schema: Schema): Promise<{ config: LintConfig; fault?: Finding }> {
    try {
      return { config: await projectConfig(schema) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      const { message, place } = error;
      return {
        config: this.config ?? (await projectConfig({})),
        fault: { rule: RULES_SETTING, level: "error", message, place, element: { kind: "project" } },
      };
    }
  }

  /** A block with a syntax error keeps the findings that it had, and gets no more until it is mended. */
  private list(findings: readonly Finding[], analysis: Analysis): void {
    const before = this.entries;
    const mayBeBroken = analysis.diagnostics.length > 0;
    this.entries = new Map();
    for (const finding of findings) {
      const key = keyOf(finding);
      const known = before.get(key);
      if (!known && mayBeBroken && isInBrokenBlock(this.analyzer, finding)) continue;
      if (known) known.finding = finding;
      this.entries.set(key, known ?? { id: ++this.lastId, finding });
    }
    this.linted = analysis;
  }
}
