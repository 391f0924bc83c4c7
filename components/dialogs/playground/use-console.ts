import { useEffect, useState } from "react";
import { QUERY_PREFIX, readPreference, writePreference } from "@/components/ui/preferences";
import { useModule } from "@/components/ui/use-module";
import type { Playground } from "@/lib/workspace/playground/playground";
import type { SqlEditor } from "./mount-console";

// The condition keeps Monaco out of the server's build.
const loadConsole = () => (typeof window === "undefined" ? Promise.reject() : import("./mount-console"));

/** Puts the SQL editor in `host`, with the text that this browser keeps for the project. */
export function useConsole(
  host: HTMLElement | null,
  playground: Playground,
  projectId: string,
  onLeave: () => void,
) {
  const { module, failed } = useModule(loadConsole);
  const [editor, setEditor] = useState<SqlEditor>();
  useEffect(() => {
    if (!module || !host) return;
    const key = QUERY_PREFIX + projectId;
    const run = () => void playground.run(editor.takeRun());
    const editor = module.mountConsole(host, {
      text: readPreference(key) ?? "",
      relations: () => playground.store.getState().catalog?.relations ?? [],
      onChange: (text) => writePreference(key, text),
      onRun: run,
      onLeave,
    });
    // Only the query that Crowfoot wrote runs unasked. A kept one may be a DELETE.
    const begin = () => {
      const { build } = playground.store.getState();
      if (!build) return;
      if (editor.holdsOnly("")) editor.add(build.firstQuery);
      if (editor.holdsOnly(build.firstQuery) && !playground.store.getState().outcome) run();
    };
    const stop = playground.store.subscribe(({ build, outcome }, before) => {
      if (build !== before.build) begin();
      const result = outcome !== before.outcome && outcome?.kind === "ran" && outcome.results.at(-1);
      if (!result || !result.error) return;
      const { message, offset } = result.error;
      const start = result.start + (offset ?? 0);
      editor.markError(message, start, offset === undefined ? result.end : undefined);
    });
    setEditor(editor);
    begin();
    return () => {
      stop();
      editor.dispose();
    };
  }, [module, host, playground, projectId, onLeave]);
  return { editor, failed };
}
