/** Rules' settings as YAML: a `.relspec-rules.yaml`, and a project's `lint_rules`, which holds the same entries. */
import { didYouMean } from "@/lib/dbml/suggest";
import { listed } from "@/lib/engines/sql/words";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { present } from "@/lib/schema/fields";
import type { DataNode } from "@/lib/structured/data-node";
import { parseYaml, printYaml } from "@/lib/structured/yaml";
import { findRule, RULES } from "./catalogue";
import { LEVELS, type Level, type Parameter, type ParameterValue, type Rule } from "./rule";
import { RULES_SETTING, type RuleSetting } from "./settings";

/** Each may hold a pattern, which is tried on every name. */
const MAX_SETTINGS = 200;
const OWN_KEYS = ["enabled", "function", "message"];
/** RelSpec takes these on any rule. */
const RELSPEC_KEYS = [
  ...["pattern", "case", "allowed_types", "max_length"],
  ...["require_index", "require_auto_increment", "check_tables", "check_columns"],
];
/** To RelSpec, one of these that is left out is empty, and the rule then checks less or nothing. */
const RELSPEC_BLANKS = new Map<string, ParameterValue>([
  ["pattern", ""],
  ["require_index", false],
  ["check_tables", false],
  ["check_columns", false],
]);
/** Crowfoot's own parameters, as they make a rule as strict as RelSpec's. */
const RELSPEC_STRICTNESS = new Map<string, ParameterValue>([
  ["allow_unique_key", false],
  ["every_engine", true],
  ["other_schemas", true],
  ["harmless", true],
]);

interface Reading {
  /** An entry that has `function` means what it does to RelSpec. */
  readonly isRelspec: boolean;
  /** For what RelSpec passes over in silence. */
  readonly doubt: (node: DataNode, message: string) => void;
}

function levelOf(node: DataNode): Level {
  const text = node.requiredText();
  const level = text === "false" ? "off" : LEVELS.find((it) => it === text);
  if (level) return level;
  const advice = text === "error" ? ' Did you mean "enforce"?' : didYouMean(text.replace(/ing$/, ""), LEVELS);
  throw node.refusal(`"${text}" is not a level. Write enforce, warn or off.${advice}`);
}

async function valueOf(node: DataNode, { kind }: Parameter): Promise<ParameterValue> {
  if (kind === "flag") return node.flag()!;
  if (kind === "texts") return node.texts();
  if (kind === "pattern") return (await import("./pattern")).compilePattern(node.text()!, node.place).source;
  const number = node.number() ?? -1;
  if (number < 0) throw node.refusal("This must be a number that is not negative.");
  return number;
}

function unknownRule(node: DataNode, name: string, isFunction: boolean) {
  const names = RULES.flatMap((rule) => [rule.id, ...(rule.function ? [rule.function] : [])]);
  const otherwise = isFunction
    ? " `crowfoot lint --list-rules` lists them."
    : ' A rule of your own needs a "function", such as table_regexpr.';
  const message = `There is no ${isFunction ? "function" : "rule"} "${name}".`;
  return node.refusal(message + (didYouMean(name, names) || otherwise), "unknown-rule");
}

async function parametersOf(name: string, entry: DataNode, rule: Rule, { isRelspec, doubt }: Reading) {
  const parameters = new Map<string, ParameterValue>();
  const blanks = [];
  for (const [key, parameter] of Object.entries(rule.parameters ?? {})) {
    const node = entry.get(key);
    const implied = isRelspec ? (RELSPEC_BLANKS.get(key) ?? RELSPEC_STRICTNESS.get(key)) : undefined;
    if (!node.isEmpty) parameters.set(key, await valueOf(node, parameter));
    else if (implied !== undefined) parameters.set(key, implied);
    if (node.isEmpty && isRelspec && RELSPEC_BLANKS.has(key)) blanks.push(key);
  }
  const areAllBlank = [...parameters].every(([key, value]) => !RELSPEC_BLANKS.has(key) || !value);
  if (blanks.length > 0 && areAllBlank)
    doubt(entry, `"${name}" checks nothing, as in RelSpec, since it lacks ${listed(blanks)}.`);
  return parameters.size > 0 ? Object.fromEntries(parameters) : undefined;
}

async function settingOf(name: string, entry: DataNode, reading: Reading): Promise<RuleSetting> {
  if (entry.kind !== "map") {
    if (!findRule(name)) throw unknownRule(entry, name, false);
    return { name: findRule(name)!.id, level: levelOf(entry) };
  }
  const [enabled, named] = [entry.get("enabled"), entry.get("function")];
  const check = named.text();
  const rule = findRule(check ?? name);
  const level = enabled.isEmpty ? "off" : levelOf(enabled);
  if (!rule && level !== "off") throw unknownRule(check ? named : entry, check ?? name, !!check);
  const keys = [...OWN_KEYS, ...Object.keys(rule?.parameters ?? {})];
  for (const [key, node] of rule ? entry.entries() : [])
    if (!keys.includes(key) && !RELSPEC_KEYS.includes(key))
      reading.doubt(node, `"${name}" has no setting "${key}".${didYouMean(key, keys)}`);
  if (enabled.isEmpty) reading.doubt(entry, `"${name}" lacks "enabled". Write enforce, warn or off there.`);
  const isRelspec = reading.isRelspec && check !== undefined && level !== "off";
  return present({
    name: check === undefined ? (rule?.id ?? name) : name,
    function: check,
    level,
    message: entry.get("message").text() || undefined,
    parameters: rule && (await parametersOf(name, entry, rule, { ...reading, isRelspec })),
  });
}

async function settingsOf(rules: DataNode, reading: Reading): Promise<RuleSetting[]> {
  const entries = rules.entries();
  if (entries.length > MAX_SETTINGS)
    throw entries[MAX_SETTINGS]![1].refusal(
      `There are more than ${MAX_SETTINGS} rules. Join some patterns with |.`,
    );
  const settings = [];
  for (const [name, entry] of entries) settings.push(await settingOf(name, entry, reading));
  return settings;
}

/** The value of a project's `lint_rules`, which may also be a whole rules file. An error's place is in that text. */
export async function parseSettings(text: string): Promise<RuleSetting[]> {
  const root = parseYaml({ name: RULES_SETTING, text });
  const doubt = (node: DataNode, message: string) => {
    throw node.refusal(message);
  };
  return settingsOf(root.get("rules").kind === "absent" ? root : root.get("rules"), {
    isRelspec: false,
    doubt,
  });
}

export interface RulesFile {
  readonly settings: readonly RuleSetting[];
  /** It adds to Crowfoot's defaults and the project's `lint_rules`. Otherwise only its own rules run. */
  readonly extendsDefaults: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export async function parseRulesFile(file: {
  readonly name: string;
  readonly text: string;
}): Promise<RulesFile> {
  const root = parseYaml(file);
  const [rules, base] = [root.get("rules"), root.get("extends")];
  if (!base.isEmpty && base.text() !== "crowfoot")
    throw base.refusal('Only "extends: crowfoot" is known. It adds the file to the default rules.');
  const [stray] = root.entries().filter(([key]) => !["version", "extends", "rules"].includes(key));
  if (stray && rules.kind === "absent")
    throw stray[1].refusal(
      `Rules belong under "rules:", which this file lacks.${didYouMean(stray[0], ["rules"])}`,
    );

  const diagnostics: Diagnostic[] = [];
  const doubt = (node: DataNode, message: string) =>
    diagnostics.push({ severity: "warning", code: "doubtful-rule", message, ...node.place });
  const settings = await settingsOf(rules, { isRelspec: base.isEmpty, doubt });
  if (base.isEmpty && settings.every(({ level }) => level === "off"))
    doubt(
      root,
      'This file turns no rule on, so nothing is checked. "extends: crowfoot" adds the default rules.',
    );
  return { settings, extendsDefaults: !base.isEmpty, diagnostics };
}

/** A value for `lint_rules`. A setting that has only a level takes one line. */
export function printSettings(settings: readonly RuleSetting[]): string {
  const entries = settings.map(({ name, function: check, level, message, parameters }) => {
    const more = present({ function: check, ...parameters, message });
    return [name, Object.keys(more).length > 0 ? { enabled: level, ...more } : level];
  });
  if (entries.length === 0) return "";
  // Only a reader of YAML 1.1 takes `off` for false, and quotes would need escapes in DBML.
  return printYaml(Object.fromEntries(entries))
    .replace(/^(\w+| {2}enabled): ['"]off['"]$/gm, "$1: off")
    .trimEnd();
}
