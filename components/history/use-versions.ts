import { useCallback, useEffect, useRef, useState } from "react";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace } from "@/components/workspace/context";
import type { Version } from "@/lib/project/versions";
import { listVersions } from "@/lib/workspace/versions/api";

/** The project's versions, the newest first, kept up to date. Each refresh reads again all the pages that are shown. */
export function useVersions(named: boolean) {
  const workspace = useWorkspace();
  const wantedPages = useRef({ all: 1, named: 1 });
  const filter = named ? "named" : "all";
  const { value, error, reload } = useRequest(
    useCallback(
      async (signal: AbortSignal) => {
        const versions: Version[] = [];
        let before: string | undefined;
        let pages = 0;
        do {
          const page = await listVersions(workspace.state.project.id, { named, before }, signal);
          versions.push(...page.versions);
          before = page.next ?? undefined;
        } while (++pages < wantedPages.current[filter] && before);
        return { versions, pages, hasOlder: before !== undefined };
      },
      [workspace, named, filter],
    ),
  );
  useEffect(() => workspace.news.on("versions", reload), [workspace, reload]);

  const [extended, setExtended] = useState<typeof value>();
  const showOlder = () => {
    if (!value) return;
    wantedPages.current[filter] = value.pages + 1;
    setExtended(value);
    reload();
  };
  return {
    versions: value?.versions,
    hasOlder: value?.hasOlder ?? false,
    isFetchingOlder: value !== undefined && extended === value && !error,
    error,
    reload,
    showOlder,
  };
}

export type VersionList = ReturnType<typeof useVersions>;
