/** What can be done about a finding, and the text edits that do it. */
import { planEdits } from "@/lib/dbml/edit/plan";
import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Linked } from "@/lib/dbml/link/link";
import type { Finding } from "@/lib/lint/finding";
import { alsoIgnoring, IGNORE_SETTING, RULES_SETTING } from "@/lib/lint/settings";
import { InputError } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { findColumn, findTable } from "@/lib/schema/lookup";
import type { CustomSettings } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { planFixAll } from "./fix-all";
import type { Offer, Remedy } from "./listed";
import type { LiveLint } from "./live-lint";

/** A selection of the whole file asks about all of its findings at once. */
const MOST_FINDINGS = 6;

type Holder = { readonly element: ElementId; readonly settings?: CustomSettings };

function holderOf(linked: Linked, element: ElementId): Holder | undefined {
  const { schema, references } = linked;
  if (element.kind === "table") return { element, settings: findTable(schema, element.key)?.settings };
  if (element.kind === "column")
    return { element, settings: findColumn(schema, element.table, element.key)?.settings };
  const found = element.kind === "reference" && references.find(({ key }) => key === element.key);
  if (!found) return undefined;
  const { from, settings } = found.reference;
  if (found.origins.some(({ node }) => node.kind === "link")) return { element, settings };
  // One that is written on a column can hold no setting, and stays where it is if its column holds it.
  return holderOf(linked, { kind: "column", table: nameKey(from.table), key: from.columns[0]! });
}

function silencing(linked: Linked, { rule, element, related = [] }: Finding): SchemaEdit[] | undefined {
  for (const candidate of [element, ...related]) {
    const holder = holderOf(linked, candidate);
    if (!holder) continue;
    const value = alsoIgnoring(holder.settings, rule);
    return [{ kind: "set-setting", element: holder.element, key: IGNORE_SETTING, value }];
  }
  return undefined;
}

function offersOf({ analyzer }: LiveLint, id: number, finding: Finding): Offer[] {
  if (finding.rule === RULES_SETTING) return [];
  const linked = analyzer.linked();
  const fixes = finding.fixes?.(linked.schema) ?? [];
  return [
    ...fixes.map(({ title }): Offer => ({ title, remedy: { kind: "fix", id, title } })),
    ...(silencing(linked, finding)
      ? [{ title: "Silence here", remedy: { kind: "silence", id } } as const]
      : []),
    { title: "Turn this rule off", remedy: { kind: "turn-off", rule: finding.rule } },
  ];
}

export function offersFor(lint: LiveLint, id: number): Offer[] {
  const finding = lint.find(id);
  return finding ? offersOf(lint, id, finding) : [];
}

/** For the findings that touch a range, fixes first. Where there are several rules, each is named. */
export function offersIn(lint: LiveLint, file: string, start: number, end: number): Offer[] {
  const touched = lint
    .placedIn(file)
    .filter(({ range }) => range.start <= end && range.end >= start)
    .slice(0, MOST_FINDINGS);
  const isOneRule = touched.every(({ finding }) => finding.rule === touched[0]!.finding.rule);
  const byTitle = new Map<string, Offer>();
  for (const { id, finding } of touched)
    for (const { title: plain, remedy } of offersOf(lint, id, finding)) {
      const title = isOneRule || remedy.kind === "fix" ? plain : `${plain} (${finding.rule})`;
      if (!byTitle.has(title)) byTitle.set(title, { title, remedy });
    }
  const rank = ({ remedy }: Offer) => Number(remedy.kind !== "fix");
  return [...byTitle.values()].sort((a, b) => rank(a) - rank(b));
}

function gone(): never {
  throw new InputError("stale-fix", "The text has changed, and that fix no longer applies.");
}

export async function planRemedy(lint: LiveLint, remedy: Remedy): Promise<EditPlan> {
  const { analyzer, config } = lint;
  const linked = analyzer.linked();
  if ("id" in remedy) {
    const finding = lint.find(remedy.id) ?? gone();
    const edits =
      remedy.kind === "fix"
        ? finding.fixes?.(linked.schema).find(({ title }) => title === remedy.title)?.edits
        : silencing(linked, finding);
    return planEdits(analyzer, edits ?? gone());
  }
  const name = remedy.rule;
  if (remedy.kind === "fix-all")
    return planFixAll(analyzer, config.rules.find((rule) => rule.name === name) ?? gone());
  const { planSetting } = await import("./rule-settings");
  return planSetting(lint, name, { level: "off" });
}
