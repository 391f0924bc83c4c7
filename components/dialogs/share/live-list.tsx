import { useCallback, useEffect, type ReactNode } from "react";
import { Progress } from "@/components/ui/progress";
import { useRequest } from "@/components/ui/use-request";
import { useWorkspace } from "@/components/workspace/context";
import { Failure } from "../failure";

const DAY_MS = 86_400_000;

export interface LiveList<Item> {
  readonly items?: readonly Item[];
  readonly error?: Error;
  readonly reload: () => void;
  /** Shows a change that the server has accepted, without waiting for the list to come again. */
  readonly changed: (change: (items: readonly Item[]) => readonly Item[]) => void;
}

/** A list that is fetched again whenever the project's sharing changes, and when one of its items expires. */
export function useLiveList<Item extends object & { expiresAt?: string | null }>(
  list: (projectId: string, signal: AbortSignal) => Promise<readonly Item[]>,
): LiveList<Item> {
  const workspace = useWorkspace();
  const { id } = workspace.state.project;
  const load = useCallback((signal: AbortSignal) => list(id, signal), [list, id]);
  const { value: items, error, reload, update } = useRequest(load);
  useEffect(() => workspace.news.on("members", reload), [workspace, reload]);
  useEffect(() => {
    const waits = (items ?? []).map(({ expiresAt }) => Date.parse(expiresAt ?? "") - Date.now());
    const timer = setTimeout(reload, Math.min(DAY_MS, ...waits.filter((wait) => wait > 0)) + 1000);
    return () => clearTimeout(timer);
  }, [items, reload]);
  const changed: LiveList<Item>["changed"] = (change) => {
    update(change);
    reload();
  };
  return { items, error, reload, changed };
}

interface LoadedProps<Item> {
  list: LiveList<Item>;
  label: string;
  children: (items: readonly Item[]) => ReactNode;
}

export function Loaded<Item>({ list: { items, error, reload }, label, children }: LoadedProps<Item>) {
  return (
    <>
      {error && <Failure error={error} onRetry={reload} />}
      {items ? children(items) : !error && <Progress label={label} />}
    </>
  );
}
