import { describeRules, findRule } from "@/lib/lint/catalogue";
import { projectSettings } from "@/lib/lint/config";
import type { RuleInfo } from "@/lib/lint/rule";
import type { RuleSetting } from "@/lib/lint/settings";
import type { LiveLint } from "./live-lint";

/** A rule as the project has it. */
export interface RuleRow extends RuleSetting {
  /** The rule whose check it runs. Absent for an entry that is off and names no rule that is known. */
  readonly check?: RuleInfo;
  readonly isCustom: boolean;
}

/** Crowfoot's rules, and then the project's own. */
export async function ruleRows({ analyzer, fault }: LiveLint): Promise<RuleRow[]> {
  const known = new Map(describeRules().map((rule) => [rule.id, rule]));
  const defaults = [...known.values()].map(({ id, level }): RuleSetting => ({ name: id, level }));
  const own = fault ? [] : await projectSettings(analyzer.analyze().schema);
  return Array.from(new Map([...defaults, ...own].map((it) => [it.name, it])).values(), (setting) => ({
    ...setting,
    check: known.get(findRule(setting.function ?? setting.name)?.id ?? ""),
    isCustom: !known.has(setting.name),
  }));
}
