"use client";
import { useState } from "react";
import { Dialog } from "@/components/ui/dialog";
import { readPreference, writePreference } from "@/components/ui/preferences";
import { Progress } from "@/components/ui/progress";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { listFormats } from "@/lib/workspace/api";
import { Failure } from "../failure";
import { CodePanel, type CodeFormat } from "./code-panel";
import { shownPart, type ExportScope } from "./export-scope";
import { FormatList } from "./format-list";
import { PreviewBox } from "./panel-parts";
import { PicturePanel } from "./pictures/picture-panel";
import { PICTURE_FORMATS } from "./pictures/picture-formats";
import { ScopeControl } from "./scope-control";

const PREFERENCE = "crowfoot.export-format";
/** Offered even when the server cannot be asked, so that work can always be taken out. */
const DBML: CodeFormat = { id: "dbml", label: "DBML", options: [] };

const WHOLE: ExportScope = { part: "whole", withNeighbours: false };

export function ExportDialog({ onClose }: { onClose: () => void }) {
  const formats = useRequest(listFormats);
  const engine = useWorkspaceState(({ schema }) => schema.engine) ?? "postgres";
  // What was chosen for one engine's project says little about another's.
  const preference = engine === "postgres" ? PREFERENCE : `${PREFERENCE}.${engine}`;
  const [chosen, setWanted] = useState<string>();
  const wanted = chosen ?? readPreference(preference) ?? engine;
  const choose = (id: string) => {
    writePreference(preference, id);
    setWanted(id);
  };
  const codeFormats = formats.value?.filter(
    ({ id, write }) => write && !PICTURE_FORMATS.some((picture) => picture.id === id),
  ) ?? [DBML];
  const picture = PICTURE_FORMATS.find(({ id }) => id === wanted);
  const code =
    codeFormats.find(({ id }) => id === wanted) ?? (formats.value || formats.error ? DBML : undefined);
  const workspace = useWorkspace();
  const [shown] = useState<ExportScope>(() => ({ ...WHOLE, part: shownPart(workspace.state) }));
  const [chosenScope, setScope] = useState<ExportScope>();
  // Until a part is chosen, a picture is of what the canvas shows, and code leaves nothing out.
  const scope = chosenScope ?? (picture ? shown : WHOLE);
  const chooseDbml = () => {
    setScope(undefined);
    setWanted(DBML.id);
  };

  return (
    <Dialog title="Export" size="wide" onClose={onClose}>
      <div className="flex flex-col gap-4 sm:h-156 sm:min-h-0 sm:flex-row">
        <FormatList
          formats={[...codeFormats, ...PICTURE_FORMATS]}
          chosen={(picture ?? code)?.id ?? ""}
          onChoose={choose}
        />
        <div className="flex min-w-0 flex-1 flex-col gap-3">
          {formats.error && !picture && <Failure error={formats.error} onRetry={formats.reload} />}
          <ScopeControl scope={scope} onChange={setScope} />
          {picture ? (
            <PicturePanel format={picture} scope={scope} />
          ) : code ? (
            <CodePanel key={code.id} format={code} scope={scope} onChooseDbml={chooseDbml} />
          ) : (
            <PreviewBox>
              <Progress label="Loading the formats…" />
            </PreviewBox>
          )}
        </div>
      </div>
    </Dialog>
  );
}
