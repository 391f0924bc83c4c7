import { FileUp, SearchCheck, X } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { toast } from "sonner";
import { Button, IconButton } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Checkbox } from "@/components/ui/field";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/spinner";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform, report } from "@/components/workspace/report";
import { inferReferences } from "@/lib/infer/infer";
import type { Suggestion } from "@/lib/infer/keys";
import type { Relations } from "@/lib/infer/relations-file";
import { counted, formatDiagnostic, isInputError } from "@/lib/schema/diagnostics";
import { activated } from "@/lib/schema/elements";
import { LAY_OUT } from "@/lib/workspace/actions/arrange-actions";
import { DiagnosticList } from "../diagnostic-list";
import { SuggestionList } from "./suggestion-list";

async function readRelationsFile(file: File): Promise<Relations> {
  const { decodeRelations } = await import("@/lib/formats/relations");
  return decodeRelations({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}

/** Lists the references that the schema seems to lack. One that is added leaves the list, which follows the text. */
export function InferDialog({ onClose }: { onClose: () => void }) {
  const workspace = useWorkspace();
  const schema = useWorkspaceState((state) => state.schema);
  const [file, setFile] = useState<File>();
  const [asKeys, setAsKeys] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const { value: relations, error } = useRequest(
    useMemo(() => file && (() => readRelationsFile(file)), [file]),
  );
  const value = useMemo(
    () => (file && !relations ? undefined : inferReferences(schema, { byName: !relations, relations })),
    [schema, file, relations],
  );
  const suggestions = value?.suggestions ?? [];

  const add = (chosen: readonly Suggestion[]) => {
    const references = chosen.map(({ reference }) => (asKeys ? activated(reference) : reference));
    return workspace.edit({ kind: "add-references", references });
  };
  const addAll = async () => {
    const { created } = await add(suggestions);
    toast.success(`Added ${counted(created.length, "reference")}`, {
      action: { label: LAY_OUT.label, onClick: () => perform(workspace, LAY_OUT) },
    });
    onClose();
  };

  return (
    <Dialog
      title="Missing references"
      description="They are added as inactive: drawn dashed, and left out of exported code."
      size="medium"
      onClose={onClose}
      footer={
        <>
          <Checkbox checked={asKeys} onChange={setAsKeys} className="mr-auto">
            Add as real foreign keys instead
          </Checkbox>
          <Button onClick={onClose}>Close</Button>
          {suggestions.length > 0 && (
            <Button variant="primary" onClick={() => report(addAll)}>
              {suggestions.length > 1 ? `Add all ${suggestions.length.toLocaleString("en")}` : "Add it"}
            </Button>
          )}
        </>
      }
    >
      <div className="flex min-h-7 items-center gap-2">
        <span className="truncate text-muted">
          {file ? `By ${file.name}` : "By the names and types of columns"}
        </span>
        {file && (
          <IconButton small label="Go by names and types again" icon={X} onClick={() => setFile(undefined)} />
        )}
        <Button small icon={FileUp} className="ml-auto" onClick={() => chooser.current!.click()}>
          Use a relations.yml
        </Button>
        <input
          ref={chooser}
          type="file"
          accept=".yml,.yaml"
          aria-label="Relations file"
          hidden
          onChange={({ target }) => {
            setFile(target.files?.[0]);
            // So that the same file can be chosen again, once it is corrected.
            target.value = "";
          }}
        />
      </div>
      {error ? (
        <Notice tone="error">
          {formatDiagnostic({ ...(isInputError(error) && error.place), message: error.message })}
        </Notice>
      ) : !value ? (
        <div className="flex h-40 items-center justify-center">
          <Spinner />
        </div>
      ) : (
        <>
          <DiagnosticList title="About the file" diagnostics={value.diagnostics} />
          {suggestions.length > 0 ? (
            <SuggestionList suggestions={suggestions} onAdd={(one) => report(() => add([one]))} />
          ) : (
            <EmptyState
              icon={SearchCheck}
              title="Nothing to suggest"
              text="No other column seems to refer to a table."
            />
          )}
        </>
      )}
    </Dialog>
  );
}
