/** The custom settings that hold lint's own, and what one rule's entry there says. */
import type { CustomSettings } from "@/lib/schema/model";
import type { Level, ParameterValue } from "./rule";

export const RULES_SETTING = "lint_rules";
export const IGNORE_SETTING = "lint_ignore";

export interface RuleSetting {
  /** A rule's id, or any name for a custom rule. */
  readonly name: string;
  /** The rule whose check a custom rule runs: its id, or RelSpec's name for the check. */
  readonly function?: string;
  readonly level: Level;
  /** Said in place of the rule's own. */
  readonly message?: string;
  /** One that is left out has its default. */
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
}

/** The rules that an element's `lint_ignore` names. */
export const ignoredRules = (settings: CustomSettings | undefined): string[] =>
  (settings?.[IGNORE_SETTING] ?? "")
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);

/** The value of `lint_ignore` that silences one more rule. */
export const alsoIgnoring = (settings: CustomSettings | undefined, rule: string): string =>
  [...new Set([...ignoredRules(settings), rule])].join(", ");
