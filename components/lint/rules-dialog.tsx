import { Download, FileUp, Plus } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { DiagnosticList } from "@/components/dialogs/diagnostic-list";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { matcher, SearchInput } from "@/components/ui/search-input";
import { Spinner } from "@/components/ui/spinner";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { CATEGORY_LABELS } from "@/lib/lint/rule";
import { RULES_SETTING } from "@/lib/lint/settings";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import { download } from "@/lib/workspace/download";
import type { SettingChange } from "@/lib/workspace/lint/rule-settings";
import { isEditable } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { NewRuleForm } from "./new-rule-form";
import { RuleItem } from "./rule-item";
import { useFindings, useRuleRows } from "./use-lint";

const SECTIONS = Object.entries({ custom: "Your own", ...CATEGORY_LABELS });
const MAX_FILE_BYTES = 1_000_000;

interface Outcome {
  readonly tone: "info" | "error";
  readonly text: string;
  readonly diagnostics?: readonly Diagnostic[];
}

async function importRules(workspace: Workspace, chosen: File): Promise<Outcome> {
  const { name } = chosen;
  if (chosen.size > MAX_FILE_BYTES) throw new Error(`${name} is over 1 MB, which no rules file is.`);
  const file = { name, text: await chosen.text() };
  let outcome: Outcome | undefined;
  await workspace.apply(async () => {
    const { count, extendsDefaults, diagnostics, ...plan } = await workspace.analysis.query(
      "planRulesImport",
      file,
    );
    const others = extendsDefaults ? "" : " The others are off, since it lacks “extends: crowfoot”.";
    outcome = { tone: "info", text: `Took ${counted(count, "rule")} from ${name}.${others}`, diagnostics };
    return plan;
  });
  return outcome!;
}

/** Each change is a text edit at once, so that the counts follow it and undo takes it back. */
export function RulesDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const { rows: rules, error } = useRuleRows();
  const findings = useFindings();
  const counts = useMemo(() => {
    const byRule = new Map<string, number>();
    for (const { rule } of findings) byRule.set(rule, (byRule.get(rule) ?? 0) + 1);
    return byRule;
  }, [findings]);
  const fault = findings.find(({ rule }) => rule === RULES_SETTING);
  const [filter, setFilter] = useState("");
  const [isAdding, setAdding] = useState(false);
  const [outcome, setOutcome] = useState<Outcome>();
  const chooser = useRef<HTMLInputElement>(null);

  const change = (name: string, setting?: SettingChange) =>
    workspace.apply(() => workspace.analysis.query("planRuleSetting", name, setting));
  const save = async () => {
    const text = await workspace.analysis.query("printRulesFile");
    download(".relspec-rules.yaml", new Blob([text], { type: "application/yaml" }));
  };
  const matches = matcher(filter);
  const shown = rules?.filter(({ name, check }) =>
    matches(`${name} ${check?.title ?? ""} ${check?.reason ?? ""}`),
  );

  return (
    <Dialog
      title="Lint rules"
      description={
        editable
          ? `Changes are written at once into ${RULES_SETTING}, in the Project block.`
          : "You can view this project's rules, but not change them."
      }
      size="large"
      onClose={onClose}
      footer={
        <>
          {editable && (
            <Button icon={FileUp} onClick={() => chooser.current!.click()}>
              Import a rules file
            </Button>
          )}
          <Button icon={Download} className="mr-auto" disabled={!!fault} onClick={() => report(save)}>
            Download
          </Button>
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
          <input
            ref={chooser}
            type="file"
            accept=".yml,.yaml"
            aria-label="Rules file"
            hidden
            onChange={({ target }) => {
              const [file] = target.files ?? [];
              if (!file) return;
              importRules(workspace, file).then(setOutcome, ({ message }: Error) =>
                setOutcome({ tone: "error", text: message }),
              );
              // So that the same file can be chosen again, once it is corrected.
              target.value = "";
            }}
          />
        </>
      }
    >
      <div className="flex gap-2">
        <SearchInput label="Filter the rules" value={filter} onChange={setFilter} className="flex-1" />
        {editable && (
          <Button icon={Plus} disabled={!!fault} onClick={() => setAdding(true)}>
            Add a pattern rule
          </Button>
        )}
      </div>
      {error && <Notice tone="error">The rules could not be loaded. {error.message}</Notice>}
      {fault && (
        <Notice tone="error">
          {RULES_SETTING} must be mended in the text before rules can be set here. {fault.message}
        </Notice>
      )}
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
      {outcome?.diagnostics && <DiagnosticList title="About the file" diagnostics={outcome.diagnostics} />}
      {isAdding && rules && <NewRuleForm rules={rules} onAdd={change} onClose={() => setAdding(false)} />}
      <div
        role="group"
        aria-label="Rules"
        tabIndex={0}
        className="relative -mx-5 -mb-5 h-[60dvh] min-h-32 overflow-y-auto px-5 pb-3 -outline-offset-2"
      >
        {!shown && !error && (
          <div className="flex h-full items-center justify-center">
            <Spinner />
          </div>
        )}
        {shown?.length === 0 && <p className="p-6 text-center text-muted">Nothing matches.</p>}
        {SECTIONS.map(([id, label]) => {
          const members = shown?.filter(
            ({ isCustom, check }) => (isCustom || !check ? "custom" : check.category) === id,
          );
          if (!members?.length) return null;
          return (
            <section key={id} className="mb-2">
              <h3 className="sticky top-0 z-10 border-b bg-surface py-1.5 font-semibold">{label}</h3>
              <ul>
                {members.map((rule) => (
                  <RuleItem
                    key={rule.name}
                    rule={rule}
                    count={counts.get(rule.name) ?? 0}
                    disabled={!editable || !!fault}
                    onChange={(setting) => change(rule.name, setting)}
                  />
                ))}
              </ul>
            </section>
          );
        })}
      </div>
    </Dialog>
  );
}
