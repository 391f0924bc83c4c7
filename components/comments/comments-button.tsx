import { ActionButton } from "@/components/workspace/action-controls";
import { useWorkspaceState } from "@/components/workspace/context";
import { COMMENT_ACTIONS } from "@/lib/workspace/actions/comment-actions";
import { useDiscussionState } from "./use-discussion";

const MOST_SHOWN = 99;

export function CommentsButton() {
  const pressed = useWorkspaceState((state) => state.panel === "comments");
  const open = useDiscussionState(({ threads = [] }) => threads.filter(({ resolved }) => !resolved).length);
  const { toggle } = COMMENT_ACTIONS;
  const label = open > 0 ? `${toggle.label}, ${open.toLocaleString("en")} open` : toggle.label;
  return (
    <span className="relative flex shrink-0">
      <ActionButton action={{ ...toggle, label }} pressed={pressed} />
      {open > 0 && (
        <span
          aria-hidden
          className="pointer-events-none absolute -top-0.5 left-4 min-w-4 rounded-full bg-accent px-1 text-center text-[10px] leading-4 font-semibold text-on-accent tabular-nums"
        >
          {open > MOST_SHOWN ? `${MOST_SHOWN}+` : open}
        </span>
      )}
    </span>
  );
}
