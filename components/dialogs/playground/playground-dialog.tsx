import { Play, Square } from "lucide-react";
import { useEffect, useState } from "react";
import { useStore } from "zustand";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Shortcut } from "@/components/ui/shortcut";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { counted } from "@/lib/schema/diagnostics";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Filling } from "@/lib/workspace/playground/fill";
import { queryOf } from "@/lib/workspace/playground/first-query";
import { playgroundOf, usualFilling } from "@/lib/workspace/playground/playground";
import { DiagnosticList } from "../diagnostic-list";
import { FillingForm } from "./filling-form";
import { OutcomePane } from "./outcome-pane";
import { RejectionList } from "./rejection-list";
import { TableList } from "./table-list";
import { useConsole } from "./use-console";

const NONE: readonly never[] = [];
/** The editor knows whether it has something of its own to close first. */
const isInEditor = () => !!document.activeElement?.closest(".monaco-editor");

export function PlaygroundDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const playground = playgroundOf(workspace);
  const state = useStore(playground.store);
  const { phase, source, build, catalog } = state;
  const schema = useWorkspaceState((state) => state.schema);
  const hasErrors = useWorkspaceState((state) => state.diagnostics.some((it) => it.severity === "error"));
  const [host, setHost] = useState<HTMLElement | null>(null);
  const { editor, failed } = useConsole(host, playground, workspace.state.project.id, onClose);
  const filling = source?.filling ?? usualFilling(schema);
  const rebuild = (wanted: Filling = filling) => void playground.build(schema, wanted);
  const run = () => editor && void playground.run(editor.takeRun());
  // Run and Cancel each disable themselves, which would drop the focus.
  const fromButton = (work: () => void) => () => {
    editor?.focus();
    work();
  };

  useEffect(() => {
    const { phase, source } = playground.store.getState();
    const { schema } = workspace.state;
    if (phase === "unbuilt") void playground.build(schema, source?.filling ?? usualFilling(schema));
    return () => void (playground.store.getState().phase === "running" && playground.cancel());
  }, [playground, workspace]);

  const facts = build && [
    `PostgreSQL ${build.version}`,
    counted(catalog?.relations.filter(({ isView }) => !isView).length ?? 0, "table"),
    (source?.schema.engine ?? "postgres") !== "postgres" &&
      `converted from ${ENGINE_LABELS[source!.schema.engine!]}`,
  ];
  return (
    <Dialog
      title="Playground"
      description="Your design on a real PostgreSQL, with sample rows. It runs in this tab, and nothing leaves it."
      size="full"
      keepsEscape={isInEditor}
      onClose={onClose}
    >
      <div className="flex min-h-0 flex-1 gap-4 max-md:flex-col-reverse">
        <div className="flex shrink-0 flex-col gap-2 max-md:h-56 md:w-56">
          <TableList
            relations={catalog?.relations ?? NONE}
            onChoose={(relation) => {
              editor?.add(queryOf(relation));
              run();
            }}
          />
          <FillingForm filling={filling} onBuild={rebuild} />
        </div>
        <div className="flex min-h-0 min-w-0 flex-1 flex-col gap-2">
          {build && source?.schema !== schema && (
            <Notice tone="warning">
              <div className="flex items-start justify-between gap-3">
                The design has changed since this database was built. Rebuilding replaces its data.
                <Button small className="-my-1 text-ink" onClick={() => rebuild()}>
                  Rebuild now
                </Button>
              </div>
            </Notice>
          )}
          {hasErrors && (
            <Notice tone="warning">The text has errors, so a part of it may be missing here.</Notice>
          )}
          {failed && <Notice tone="error">The editor could not be loaded. Check the connection.</Notice>}
          <div className="relative z-20 min-h-24 flex-2 rounded-lg border">
            <div ref={setHost} className="monaco-component absolute inset-1" />
          </div>
          <div className="flex items-center gap-2">
            <Button
              variant="primary"
              icon={Play}
              disabled={phase !== "ready" || !editor}
              onClick={fromButton(run)}
            >
              Run
            </Button>
            <Button
              icon={Square}
              disabled={phase === "ready" || phase === "unbuilt"}
              onClick={fromButton(() => playground.cancel())}
            >
              Cancel
            </Button>
            <span className="flex items-center gap-1.5 text-xs whitespace-nowrap text-muted max-lg:hidden">
              <Shortcut keys="Mod+Enter" /> runs the selection, or everything
            </span>
            <span className="flex-1 truncate text-right text-xs text-muted">
              {facts?.filter(Boolean).join(" · ")}
            </span>
          </div>
          <section
            aria-label="Results"
            className="flex min-h-36 flex-4 flex-col overflow-hidden rounded-lg border"
          >
            <OutcomePane
              state={state}
              onBuild={() => rebuild()}
              onGoTo={(...place) => editor?.goTo(...place)}
            />
          </section>
          <div className="grid auto-cols-fr gap-2 empty:hidden lg:grid-flow-col">
            <RejectionList title="Rejected by PostgreSQL" rejections={build?.rejections ?? NONE} />
            <RejectionList title="Sample rows that were refused" rejections={build?.refusals ?? NONE} />
            <DiagnosticList
              title="Where it differs from the design"
              diagnostics={build?.diagnostics ?? NONE}
            />
          </div>
        </div>
      </div>
    </Dialog>
  );
}
