import { Download } from "lucide-react";
import { useMemo, useState } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Progress } from "@/components/ui/progress";
import { Segmented, Select } from "@/components/ui/select";
import { useWorkspaceState } from "@/components/workspace/context";
import type { SourceFile } from "@/lib/formats/format";
import type { OutputKind } from "@/lib/sample-data/output/files";
import type { Choices } from "@/lib/sample-data/template/apply";
import { tablesToFill } from "@/lib/sample-data/template/tables-to-fill";
import { newTemplate } from "@/lib/sample-data/template/new-template";
import { DEFAULT_ROWS } from "@/lib/sample-data/template/template";
import { counted } from "@/lib/schema/diagnostics";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import { ENGINE_IDS, type Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { download } from "@/lib/workspace/download";
import { MAX_APP_ROWS } from "@/lib/workspace/sample-data/job";
import { CopyButton } from "../copy-button";
import { DiagnosticList } from "../diagnostic-list";
import { ActionRow } from "../export/panel-parts";
import { NumberInput } from "./number-input";
import { PreviewPane } from "./preview-pane";
import { TableCounts } from "./table-counts";
import { TemplateControl } from "./template-control";
import { useSampleDownload } from "./use-sample-download";
import { useSamplePreview } from "./use-sample-preview";

const DIALECTS = ENGINE_IDS.map((value) => ({ value, label: ENGINE_LABELS[value] }));
const KINDS: readonly { value: OutputKind; label: string }[] = [
  { value: "insert", label: "INSERT" },
  { value: "delete", label: "DELETE" },
  { value: "csv", label: "CSV" },
  { value: "json", label: "JSON" },
];
const NO_COUNTS = new Map<string, number>();

/** With `only`, the rows are that table's and its ancestors'. */
export function SampleForm({ schema, only }: { schema: Schema; only: string | undefined }) {
  const [choices, setChoices] = useState<Choices>({
    engine: schema.engine ?? "postgres",
    tables: only === undefined ? undefined : [only],
  });
  const choose = (changes: Partial<Choices>) => setChoices({ ...choices, ...changes });
  const [template, setTemplate] = useState<SourceFile>();
  const [kind, setKind] = useState<OutputKind>("insert");
  const tables = useMemo(() => tablesToFill(schema, choices.tables).map(nameKey), [schema, choices.tables]);
  const [shown, show] = useState(tables.find((it) => it === only) ?? tables[0]);

  const job = useMemo(() => ({ schema, choices, template }), [schema, choices, template]);
  const preview = useSamplePreview(job, kind, shown);
  const saving = useSampleDownload(useWorkspaceState(({ project }) => project.name));
  const { value, last } = preview;
  const isMaking = !value && !preview.error && !preview.isCancelled;
  const isSaving = saving.bytes !== undefined;
  const total = [...(value?.counts.values() ?? [])].reduce((sum, count) => sum + count, 0);
  const downloadNewTemplate = () => {
    const { name, content } = newTemplate(schema, choices, "yaml");
    download(name, new Blob([content]));
  };

  return (
    <div className="flex flex-col gap-3 sm:h-156 sm:min-h-0">
      <div className="flex flex-wrap items-end gap-3">
        <Field label="Rows a table" className="w-24">
          <NumberInput
            autoFocus
            value={choices.rows}
            placeholder={template ? "Template’s" : String(DEFAULT_ROWS)}
            onChange={(rows) => choose({ rows })}
          />
        </Field>
        <Field label="Seed" className="w-24">
          <NumberInput
            value={choices.seed}
            placeholder={template ? "Template’s" : "1"}
            onChange={(seed) => choose({ seed })}
          />
        </Field>
        <Field label="Dialect" className="w-36">
          <Select
            label="Dialect"
            value={choices.engine}
            choices={DIALECTS}
            onChange={(engine) => choose({ engine })}
          />
        </Field>
        <TemplateControl template={template} onChange={setTemplate} onDownloadNew={downloadNewTemplate} />
        <Segmented label="Output" className="sm:ml-auto" value={kind} choices={KINDS} onChange={setKind} />
      </div>
      <div className="flex min-h-56 flex-1 gap-4 border-t pt-3 max-sm:flex-col">
        <TableCounts
          tables={[
            ...new Set([...tables, ...(last?.counts.keys() ?? []), ...(choices.counts?.keys() ?? [])]),
          ]}
          shown={shown}
          onShow={show}
          made={last?.counts}
          counts={choices.counts ?? NO_COUNTS}
          onChange={(counts) => choose({ counts })}
        />
        <PreviewPane preview={preview} table={shown} engine={choices.engine} />
      </div>
      <DiagnosticList
        title="What could not be filled"
        diagnostics={last?.diagnostics.filter((it) => it.severity === "loss") ?? []}
      />
      <DiagnosticList
        title="Worth knowing"
        diagnostics={last?.diagnostics.filter((it) => it.severity !== "loss") ?? []}
      />
      <ActionRow
        status={
          isSaving ? (
            <Progress label={`Writing the file… ${((saving.bytes ?? 0) / 2 ** 20).toFixed(1)} MB`} />
          ) : isMaking ? (
            last && <Progress label="Making rows…" />
          ) : (
            value &&
            `${counted(total, "row")} in ${counted(value.counts.size, "table")} · at most ${MAX_APP_ROWS.toLocaleString("en")} in the app`
          )
        }
      >
        {(isSaving || isMaking) && (
          <Button variant="ghost" onClick={isSaving ? saving.cancel : preview.cancel}>
            Cancel
          </Button>
        )}
        <CopyButton text={value?.output.isWhole && value.table === shown ? value.output.text : undefined} />
        <Button
          variant="primary"
          icon={Download}
          busy={isSaving}
          disabled={total === 0}
          onClick={() => saving.start(job, kind)}
        >
          {kind === "csv" && last && last.counts.size > 1 ? "Download as zip" : "Download"}
        </Button>
      </ActionRow>
    </div>
  );
}
