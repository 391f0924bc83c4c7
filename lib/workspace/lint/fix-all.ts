import type { Analyzer } from "@/lib/dbml/analyzer";
import { Editor } from "@/lib/dbml/edit/editor";
import { makeEdits } from "@/lib/dbml/edit/plan";
import { Revision } from "@/lib/dbml/edit/revision";
import type { EditPlan } from "@/lib/dbml/edit/schema-edit";
import type { ActiveRule } from "@/lib/lint/config";
import type { Finding, Fix } from "@/lib/lint/finding";
import { lintSchema } from "@/lib/lint/lint";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { tableOf } from "./live-lint";

type Fixing = { readonly finding: Finding; readonly fix: Fix };

const nameOf = ({ element, part, message }: Finding) => JSON.stringify([element, part, message]);

/**
 * Takes the first fix of each of a rule's findings, and passes over those that are refused. A fix can move or settle
 * another in its table, so a round takes one for each table, and the next looks again.
 */
export function planFixAll(analyzer: Analyzer, rule: ActiveRule): EditPlan {
  const config = { rules: [rule], offCount: 0 };
  const plans: EditPlan[] = [];
  const refused = new Set<string>();
  let revision = Revision.of(analyzer);
  let refusal: InputError | undefined;

  const make = (fixings: readonly Fixing[]): void => {
    // Two references to one column ask for the same key on it.
    const distinct = new Map(fixings.map(({ fix }) => [JSON.stringify(fix.edits), fix.edits]));
    const editor = new Editor(revision);
    try {
      makeEdits(editor, [...distinct.values()].flat());
      plans.push(editor.plan);
      revision = editor.revision;
    } catch (error) {
      if (!isInputError(error)) throw error;
      refusal ??= error;
      if (fixings.length === 1) return void refused.add(nameOf(fixings[0]!.finding));
      make(fixings.slice(0, fixings.length >> 1));
      make(fixings.slice(fixings.length >> 1));
    }
  };

  for (let left = Infinity; ;) {
    const { schema } = revision.linked;
    const findings = lintSchema(schema, config).filter((it) => it.fixes && !refused.has(nameOf(it)));
    if (findings.length >= left) break;
    left = findings.length;
    const round = new Map<string, Fixing>();
    for (const finding of findings) {
      const owner = tableOf(schema, finding.element) ?? JSON.stringify(finding.element);
      const fix = round.has(owner) ? undefined : finding.fixes!(schema)[0];
      if (fix) round.set(owner, { finding, fix });
    }
    make([...round.values()]);
  }

  const steps = plans.flatMap((plan) => plan.steps);
  if (steps.length === 0) throw refusal ?? new InputError("no-fix", "None of these findings has a fix.");
  return {
    steps,
    created: plans.flatMap((plan) => plan.created),
    renamed: plans.flatMap((plan) => plan.renamed),
    takenAlong: plans.flatMap((plan) => plan.takenAlong),
  };
}
