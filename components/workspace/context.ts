import { createContext, use } from "react";
import { useStore } from "zustand";
import type { WorkspaceState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

export function useWorkspace(): Workspace {
  const workspace = use(WorkspaceContext);
  if (!workspace) throw new Error("This component belongs inside a workspace.");
  return workspace;
}

/** The selector runs on every keystroke: keep it cheap, and have it give the same value when nothing changed. */
export function useWorkspaceState<Value>(selector: (state: WorkspaceState) => Value): Value {
  return useStore(useWorkspace().store, selector);
}
