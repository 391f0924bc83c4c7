/** Rules' settings as YAML: the `rules` of a `.relspec-rules.yaml`, which is also what `lint_rules` holds. */
import { didYouMean } from "@/lib/dbml/suggest";
import { present } from "@/lib/schema/fields";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml, printYaml } from "@/lib/structured/yaml";
import { findRule, RULES } from "./catalogue";
import { LEVELS, type Level, type Parameter, type ParameterValue } from "./rule";
import { RULES_SETTING, type RuleSetting } from "./settings";

function levelOf(node: DataNode): Level {
  const text = node.requiredText();
  const level = LEVELS.find((it) => it === text);
  if (level) return level;
  throw node.refusal(`"${text}" is not a level. Write enforce, warn or off.${didYouMean(text, LEVELS)}`);
}

function valueOf(node: DataNode, { kind }: Parameter): ParameterValue {
  if (kind === "flag") return node.flag()!;
  if (kind === "number") return node.number() ?? 0;
  return kind === "texts" ? node.texts() : node.text()!;
}

function settingOf(name: string, node: DataNode): RuleSetting {
  const isShort = node.kind !== "map";
  const check = isShort ? undefined : node.get("function").text();
  const rule = findRule(check ?? name);
  if (!rule) {
    const advice = didYouMean(
      check ?? name,
      RULES.map(({ id }) => id),
    );
    throw node.refusal(`There is no rule "${check ?? name}".${advice}`, "unknown-rule");
  }
  if (isShort) return { name, level: levelOf(node) };
  const parameters = Object.entries(rule.parameters ?? {})
    .filter(([key]) => !node.get(key).isEmpty)
    .map(([key, parameter]) => [key, valueOf(node.get(key), parameter)] as const);
  return present({
    name,
    function: check,
    level: levelOf(node.get("enabled")),
    message: node.get("message").text(),
    parameters: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
  });
}

/** The value of a project's `lint_rules`. An `InputError` has its place in that text. */
export async function parseSettings(text: string): Promise<RuleSetting[]> {
  const root = parseYaml({ name: RULES_SETTING, text });
  return Promise.resolve(root.entries().map(([name, node]) => settingOf(name, node)));
}

/** A value for `lint_rules`. A setting that has only a level takes one line. */
export function printSettings(settings: readonly RuleSetting[]): string {
  const entries = settings.map(({ name, function: check, level, message, parameters }) => {
    const more = present({ function: check, ...parameters, message });
    return [name, Object.keys(more).length > 0 ? { enabled: level, ...more } : level];
  });
  return settings.length > 0 ? printYaml(Object.fromEntries(entries)).trimEnd() : "";
}
