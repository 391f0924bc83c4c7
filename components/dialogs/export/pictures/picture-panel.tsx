import { Download, ImageOff } from "lucide-react";
import { useCallback, useEffect, useMemo, useState } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/field";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { Segmented } from "@/components/ui/select";
import { useTheme } from "@/components/ui/theme";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { download } from "@/lib/workspace/download";
import { Failure } from "../../failure";
import type { ExportScope } from "../export-scope";
import { fileName } from "../file-name";
import { ActionRow, PreviewBox } from "../panel-parts";
import { draw, type Drawing } from "./drawing";
import type { PictureFormat } from "./picture-formats";
import { PicturePreview } from "./picture-preview";
import { subjectOf } from "./scope";

const THEMES = [
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
] as const;

export function PicturePanel({ format, scope }: { format: PictureFormat; scope: ExportScope }) {
  const workspace = useWorkspace();
  const hasErrors = useWorkspaceState(({ diagnostics }) => diagnostics.some((it) => it.severity === "error"));
  const [theme, setTheme] = useState(() => useTheme.getState().theme);
  const [transparent, setTransparent] = useState(false);

  const request = useRequest(
    useCallback(
      async (signal: AbortSignal) => draw(await subjectOf(workspace, scope), { theme, transparent }, signal),
      [workspace, scope, theme, transparent],
    ),
  );
  const isEmpty = request.value?.scene.nodes.size === 0;
  const drawing = isEmpty ? undefined : request.value;
  const facts = useRequest(useMemo(() => drawing && (() => format.describe(drawing)), [drawing, format]));
  const saving = useSaving(format, drawing);
  const failed = [request, facts, saving].find(({ error }) => error);
  const tables = [...(drawing?.scene.nodes.values() ?? [])].filter(({ kind }) => kind === "table").length;

  return (
    <>
      <div className="flex flex-wrap items-center gap-3">
        <Segmented label="Colours" value={theme} choices={THEMES} onChange={setTheme} />
        <Checkbox checked={transparent} onChange={setTransparent}>
          Transparent background
        </Checkbox>
      </div>
      <PreviewBox>
        {drawing && <PicturePreview drawing={drawing} theme={theme} transparent={transparent} />}
        {isEmpty && <EmptyState icon={ImageOff} title="There is nothing to draw" text="Add a table first." />}
        {!request.value && !request.error && <Progress label="Drawing…" />}
      </PreviewBox>
      {failed?.error && <Failure error={failed.error} onRetry={failed.reload} />}
      {hasErrors && (
        <Notice tone="warning">The text has errors. The picture shows what the canvas shows.</Notice>
      )}
      {facts.value?.warning && <Notice tone="warning">{facts.value.warning}</Notice>}
      <ActionRow
        status={
          saving.share === undefined ? (
            facts.value && `${counted(tables, "table")} · ${facts.value.summary}`
          ) : (
            <Progress label={`Making the ${format.label}…`} share={saving.share} />
          )
        }
      >
        {saving.share !== undefined && <Button onClick={saving.cancel}>Cancel</Button>}
        <Button
          variant="primary"
          icon={Download}
          disabled={!facts.value}
          aria-disabled={saving.share !== undefined}
          onClick={saving.reload}
          className="aria-disabled:opacity-50"
        >
          Download
        </Button>
      </ActionRow>
    </>
  );
}

/** Makes the file and hands it to the browser. Any change to what it is made from cancels that. */
function useSaving(format: PictureFormat, drawing: Drawing | undefined) {
  const workspace = useWorkspace();
  const [job, setJob] = useState<{ controller: AbortController; share?: number; error?: Error }>();
  const controller = job?.controller;
  useEffect(() => () => controller?.abort(), [controller]);
  useEffect(() => setJob(undefined), [format, drawing]);

  const start = async () => {
    if (!drawing || job?.share !== undefined) return;
    const controller = new AbortController();
    const { signal } = controller;
    const onProgress = (share: number) => setJob({ controller, share });
    try {
      onProgress(0);
      const file = await format.make(drawing, { signal, onProgress });
      signal.throwIfAborted();
      download(fileName(workspace.state.project.name, `.${format.id}`), file);
      setJob(undefined);
    } catch (error) {
      if (!signal.aborted) setJob({ controller, error: error as Error });
    }
  };
  const cancel = () => {
    controller?.abort();
    setJob(undefined);
  };
  return { share: job?.share, error: job?.error, reload: start, cancel };
}
