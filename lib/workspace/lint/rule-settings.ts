/** Changes to the project's `lint_rules`, and its way to and from a rules file. */
import { planEdits } from "@/lib/dbml/edit/plan";
import type { EditPlan } from "@/lib/dbml/edit/schema-edit";
import { findRule } from "@/lib/lint/catalogue";
import { defaultSettings, projectSettings } from "@/lib/lint/config";
import { RULES_SETTING, type RuleSetting } from "@/lib/lint/settings";
import { parseRulesFile, parseSettings, printSettings } from "@/lib/lint/settings-yaml";
import { InputError, isInputError, formatDiagnostic } from "@/lib/schema/diagnostics";
import type { LiveLint } from "./live-lint";

/** What is left out stays as it is. A parameter that is given its default, and an empty message, are not written. */
export type SettingChange = Partial<Omit<RuleSetting, "name">>;

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Without the indentation that it has in the Project block. */
function textOf({ analyzer }: LiveLint): string {
  const text = analyzer.analyze().schema.settings?.[RULES_SETTING] ?? "";
  const depth = /^ *(?=[^\s#])/m.exec(text)?.[0].length ?? 0;
  return text.replace(new RegExp(`^ {0,${depth}}`, "gm"), "").trim();
}

function ownSettings({ analyzer, fault }: LiveLint): Promise<RuleSetting[]> {
  if (!fault) return projectSettings(analyzer.analyze().schema);
  throw new InputError("broken-lint-rules", `Mend ${RULES_SETTING} in the text first. ${fault.message}`);
}

/** An entry printed anew, with the comments of the one that it replaces. */
function reprinted(old: string, setting: RuleSetting | undefined): string {
  const [first = "", ...rest] = old.split("\n");
  const remark = /^[^'"#]*(\s#.*)/.exec(first)?.[1] ?? "";
  const entry = setting ? [printSettings([setting]).replace(/$/m, () => remark)] : [];
  return [...entry, ...rest.filter((line) => /^\s*(#|$)/.test(line))].join("\n");
}

/** Entries that did not change stay as they were typed, unless the YAML is not laid out as one entry after another. */
async function rewritten(text: string, before: readonly RuleSetting[], after: readonly RuleSetting[]) {
  const wanted = printSettings(after);
  const chunks = `\n${text}`.split(/\n(?=[^\s#])/);
  if (chunks.length !== before.length + 1) return wanted;
  const left = new Map(after.map((setting) => [setting.name, setting]));
  const entries = before.map((old, at) => {
    const setting = left.get(old.name);
    left.delete(old.name);
    return isSame(old, setting) ? chunks[at + 1]! : reprinted(chunks[at + 1]!, setting);
  });
  const kept = [chunks[0], ...entries, printSettings([...left.values()])].filter(Boolean).join("\n").trim();
  const readBack = (yaml: string) => parseSettings(yaml).then(printSettings, () => undefined);
  return (await readBack(kept)) === (await readBack(wanted)) ? kept : wanted;
}

async function planSettings(lint: LiveLint, before: readonly RuleSetting[], after: readonly RuleSetting[]) {
  // This refuses a bad pattern or number before it is in the text.
  await parseSettings(printSettings(after));
  const value = (await rewritten(textOf(lint), before, after)) || null;
  return planEdits(lint.analyzer, [
    { kind: "set-setting", element: { kind: "project" }, key: RULES_SETTING, value },
  ]);
}

/** Absent if it says nothing but the defaults. */
function changed(name: string, old: RuleSetting | undefined, change: SettingChange): RuleSetting | undefined {
  const check = change.function ?? old?.function;
  const rule = findRule(check ?? name);
  const level = change.level ?? old?.level ?? rule?.level ?? "warn";
  const message = (change.message ?? old?.message) || undefined;
  const parameters = Object.entries({ ...old?.parameters, ...change.parameters }).filter(
    ([key, value]) => check || !isSame(value, rule?.parameters?.[key]?.default),
  );
  if (!check && !message && parameters.length === 0 && level === rule?.level) return undefined;
  return { name, function: check, level, message, parameters: Object.fromEntries(parameters) };
}

const withSetting = (settings: readonly RuleSetting[], name: string, setting: RuleSetting | undefined) =>
  settings.some((it) => it.name === name)
    ? settings.flatMap((it) => (it.name === name ? (setting ?? []) : it))
    : settings.concat(setting ?? []);

/** Without `change`, the rule's entry is removed. */
export async function planSetting(lint: LiveLint, name: string, change?: SettingChange): Promise<EditPlan> {
  const before = await ownSettings(lint);
  const old = before.findLast((it) => it.name === name);
  return planSettings(lint, before, withSetting(before, name, change && changed(name, old, change)));
}

/** After it, the app runs the rules that `crowfoot lint --rules` would run with that file. */
export async function planImport(lint: LiveLint, file: { name: string; text: string }) {
  const { settings, extendsDefaults, diagnostics } = await parseRulesFile(file).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    throw new InputError(error.code, formatDiagnostic({ ...error.place, message: error.message }));
  });
  const before = lint.fault && !extendsDefaults ? [] : await ownSettings(lint);
  const allOff = defaultSettings().flatMap((it) =>
    it.level === "off" ? [] : { ...it, level: "off" as const },
  );
  const after = settings.reduce(
    (all, setting) => withSetting(all, setting.name, setting),
    extendsDefaults ? before : allOff,
  );
  return {
    ...(await planSettings(lint, before, after)),
    diagnostics,
    count: settings.length,
    extendsDefaults,
  };
}

export async function printRulesFile(lint: LiveLint): Promise<string> {
  const rules = printSettings(await ownSettings(lint));
  return `version: "1.0"\nextends: crowfoot\nrules:${rules ? `\n${rules.replace(/^(?=.)/gm, "  ")}` : " {}"}\n`;
}
