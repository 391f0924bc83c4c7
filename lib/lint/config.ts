/** The rules that run, each with its level and arguments. The YAML parser and RE2 load only when they are needed. */
import type { Schema } from "@/lib/schema/model";
import { findRule, RULES } from "./catalogue";
import type { Finding } from "./finding";
import type { Arguments, Rule } from "./rule";
import { RULES_SETTING, type RuleSetting } from "./settings";

export interface ActiveRule {
  readonly name: string;
  readonly rule: Rule;
  readonly level: Finding["level"];
  readonly message?: string;
  readonly given: Arguments;
}

/** Findings are remembered under it, so keep one for as long as the settings stay. */
export interface LintConfig {
  readonly rules: readonly ActiveRule[];
  /** How many more are set, and off. */
  readonly offCount: number;
}

async function activate({ name, function: check, level, message, parameters }: RuleSetting) {
  const rule = findRule(check ?? name);
  if (!rule || level === "off") return [];
  const given: Record<string, Arguments[string]> = {};
  for (const [key, parameter] of Object.entries(rule.parameters ?? {})) {
    const value = parameters?.[key] ?? parameter.default;
    given[key] = typeof value === "string" ? (await import("./pattern")).compilePattern(value) : value;
  }
  return [{ name, rule, level: level === "enforce" ? "error" : "warning", message, given } as const];
}

/** Every rule at its default level. */
export const defaultSettings = (): RuleSetting[] => RULES.map(({ id, level }) => ({ name: id, level }));

/** Just these rules. Of two settings with one name, the later counts. */
export async function configure(settings: readonly RuleSetting[]): Promise<LintConfig> {
  const named = [...new Map(settings.map((it) => [it.name, it])).values()];
  const rules = (await Promise.all(named.map(activate))).flat();
  return { rules, offCount: named.length - rules.length };
}

/** What the project's `lint_rules` says. */
export async function projectSettings({ settings }: Pick<Schema, "settings">): Promise<RuleSetting[]> {
  const text = settings?.[RULES_SETTING];
  return text ? (await import("./settings-yaml")).parseSettings(text) : [];
}

let defaults: Promise<LintConfig> | undefined;
let last: { readonly text: string; readonly config: Promise<LintConfig> } | undefined;

/**
 * The defaults under the project's `lint_rules`: the same object while that text is the same. If the text is at fault
 * it rejects with an `InputError`, and `projectConfig({})` gives the defaults alone.
 */
export function projectConfig(schema: Pick<Schema, "settings">): Promise<LintConfig> {
  const text = schema.settings?.[RULES_SETTING];
  if (!text) return (defaults ??= configure(defaultSettings()));
  if (last?.text !== text)
    last = { text, config: projectSettings(schema).then((own) => configure([...defaultSettings(), ...own])) };
  return last.config;
}
