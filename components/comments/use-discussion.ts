import { useStore } from "zustand";
import { useMe } from "@/components/account/me";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { mayComment } from "@/lib/workspace/actions/comment-actions";
import { Discussion, type DiscussionState } from "@/lib/workspace/comments/discussion";
import type { Workspace } from "@/lib/workspace/workspace";

const discussions = new WeakMap<Workspace, Discussion>();

/** There is one for each workspace, and it lasts as long as that does. */
export function useDiscussion(): Discussion {
  const workspace = useWorkspace();
  const me = useMe();
  if (!discussions.has(workspace)) discussions.set(workspace, new Discussion(workspace, me));
  return discussions.get(workspace)!;
}

export function useDiscussionState<Value>(selector: (state: DiscussionState) => Value): Value {
  return useStore(useDiscussion().store, selector);
}

/** Whether a change to the threads could be sent now. */
export const useCanPost = () =>
  useWorkspaceState((state) => mayComment(state) && state.saveState !== "offline");
