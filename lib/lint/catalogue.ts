import type { Rule, RuleInfo } from "./rule";
import { CIRCULAR_DEPENDENCY } from "./rules/circular-dependency";
import { DESIGN_RULES } from "./rules/design";
import { RELSPEC_RULES } from "./rules/relspec";

export const RULES: readonly Rule[] = [...RELSPEC_RULES, CIRCULAR_DEPENDENCY, ...DESIGN_RULES];

/** The rules as plain data, which a worker can send to a page that has not loaded their checks. */
export const describeRules = (): RuleInfo[] =>
  RULES.map(({ id, function: alias, title, reason, category, level, parameters }) => ({
    id,
    ...(alias && { function: alias }),
    title,
    reason,
    category,
    level,
    ...(parameters && { parameters }),
  }));

/** By its id, or by RelSpec's name for its check. */
export const findRule = (name: string): Rule | undefined =>
  RULES.find((rule) => rule.id === name || rule.function === name);
