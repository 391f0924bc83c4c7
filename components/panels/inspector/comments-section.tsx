import { MessageSquare } from "lucide-react";
import { useShallow } from "zustand/react/shallow";
import { useDiscussion, useDiscussionState } from "@/components/comments/use-discussion";
import { IconButton } from "@/components/ui/button";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import type { Commentable } from "@/lib/project/threads";
import { COMMENT_ACTIONS } from "@/lib/workspace/actions/comment-actions";
import { labelOf, within } from "@/lib/workspace/comments/subjects";
import { Hint, LINE_CLASS, List, Section } from "./layout";

const { add } = COMMENT_ACTIONS;
const MOST_LISTED = 5;

export function CommentsSection({ element }: { element: Commentable }) {
  const workspace = useWorkspace();
  const { store } = useDiscussion();
  const canAdd = useWorkspaceState(add.applies);
  const open = useDiscussionState(
    useShallow(({ threads = [], subjects }) => {
      const isOnIt = within(workspace.state.schema, [element]);
      return threads.filter(
        ({ id, resolved }) => !resolved && subjects.has(id) && isOnIt(subjects.get(id)!.element),
      );
    }),
  );
  if (!canAdd && open.length === 0) return null;
  const show = (id: string) => {
    store.setState({ status: "open", scope: "selection", active: { id } });
    workspace.set({ panel: "comments" });
  };
  return (
    <Section
      title="Comments"
      count={open.length}
      tools={
        canAdd && (
          <IconButton
            small
            label={add.label}
            icon={add.icon}
            shortcut={add.shortcuts[0]}
            onClick={() => perform(workspace, add)}
          />
        )
      }
    >
      {open.length === 0 && <Hint>No open threads on {labelOf(element)}.</Hint>}
      <List>
        {open
          .slice(-MOST_LISTED)
          .reverse()
          .map(({ id, comments }) => (
            <li key={id}>
              <button type="button" className={LINE_CLASS} onClick={() => show(id)}>
                <MessageSquare size={13} className="shrink-0 text-muted" aria-hidden />
                <span className="truncate">{comments[0]!.body}</span>
              </button>
            </li>
          ))}
      </List>
    </Section>
  );
}
