import { useEffect, useRef } from "react";
import { Spinner } from "@/components/ui/spinner";
import { useModule } from "@/components/ui/use-module";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { FileTabs } from "./file-tabs";
import { ProblemsBar } from "./problems-bar";

// The condition keeps Monaco out of the server's build.
const loadEditor = () => (typeof window === "undefined" ? Promise.reject() : import("./mount-editor"));

function Editor() {
  const workspace = useWorkspace();
  const host = useRef<HTMLDivElement>(null);
  const { module, failed } = useModule(loadEditor);
  const ready = useWorkspaceState((state) => state.ready);
  useEffect(
    () => (ready ? module?.mountEditor(host.current!, workspace) : undefined),
    [module, ready, workspace],
  );
  return (
    <div className="relative min-h-0 flex-1">
      <div ref={host} className="absolute inset-0" />
      {!(module && ready) && (
        <p className="absolute inset-0 flex items-center justify-center gap-2 p-6 text-muted">
          {failed ? (
            "The editor could not be loaded. Check the connection, and reload the page."
          ) : (
            <Spinner />
          )}
        </p>
      )}
    </div>
  );
}

export function EditorPane() {
  // On a phone the text starts hidden, and Monaco is not fetched until it is asked for.
  const wasShown = useRef(false);
  wasShown.current = useWorkspaceState((state) => state.editorShown || wasShown.current);
  return (
    <div className="flex h-full flex-col">
      <FileTabs />
      {wasShown.current && <Editor />}
      <ProblemsBar />
    </div>
  );
}
