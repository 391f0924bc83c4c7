import { useEffect, useRef, useState } from "react";
import { Notice } from "@/components/ui/notice";
import { useModule } from "@/components/ui/use-module";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { FileTabs } from "./file-tabs";
import { ProblemsBar } from "./problems-bar";

// The condition keeps Monaco out of the server's build.
const loadEditor = () => (typeof window === "undefined" ? Promise.reject() : import("./mount-editor"));

const PREVIEW_LINES = 80;

/** The top of the text, where Monaco is about to put it. */
function Preview() {
  const { state } = useWorkspace();
  const text = state.files.find(({ id }) => id === state.activeFile)?.text.toString() ?? "";
  return (
    <pre
      aria-hidden
      className="absolute inset-0 cursor-progress overflow-hidden pt-2.5 pl-12 font-mono text-[12.5px] leading-5 text-muted"
    >
      {text.split("\n", PREVIEW_LINES).join("\n")}
    </pre>
  );
}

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
    <>
      {/* The class gives Monaco's colours to its menus, which stand beside the editor and not in it. */}
      <div ref={host} className="monaco-component absolute inset-0" />
      {ready && !module && <Preview />}
      {failed && (
        <div className="absolute inset-x-3 top-3">
          <Notice tone="error">
            The editor could not be loaded. Check the connection, and reload the page.
          </Notice>
        </div>
      )}
    </>
  );
}

export function EditorPane() {
  // Monaco is most of the page's code. On a phone it is not fetched until the text is asked for.
  const isDue = useWorkspaceState((state) => state.editorShown);
  const [wasDue, setWasDue] = useState(false);
  if (isDue && !wasDue) setWasDue(true);
  return (
    <div className="flex h-full flex-col">
      <FileTabs />
      <div className="relative min-h-0 flex-1">{wasDue && <Editor />}</div>
      <ProblemsBar />
    </div>
  );
}
