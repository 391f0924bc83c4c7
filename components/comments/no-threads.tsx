import { CheckCheck, CloudOff, MessageSquare } from "lucide-react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";
import { Shortcut } from "@/components/ui/shortcut";
import { Spinner } from "@/components/ui/spinner";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { perform } from "@/components/workspace/report";
import { COMMENT_ACTIONS, mayComment } from "@/lib/workspace/actions/comment-actions";
import { useDiscussion, useDiscussionState } from "./use-discussion";

const { add } = COMMENT_ACTIONS;

export function NotLoaded() {
  const discussion = useDiscussion();
  const failure = useDiscussionState((state) => state.failure);
  if (!failure) {
    return (
      <p role="status" className="m-auto flex items-center gap-2 text-muted">
        <Spinner /> Loading comments
      </p>
    );
  }
  return (
    <EmptyState icon={CloudOff} title="Comments did not load" text={failure}>
      <Button onClick={() => discussion.refresh()}>Try again</Button>
    </EmptyState>
  );
}

/** `others` is how many there are with the other status. */
export function NoThreads({ others }: { others: number }) {
  const workspace = useWorkspace();
  const { store } = useDiscussion();
  const { status, scope, threads, drafts } = useDiscussionState((state) => state);
  const allowed = useWorkspaceState(mayComment);
  const canAdd = useWorkspaceState(add.applies);
  const hasSelection = useWorkspaceState(({ selection }) => selection.length > 0);
  if (drafts.some(({ threadId }) => !threadId)) return null;

  const isNarrowed = scope === "selection" && threads!.length > 0;
  const showAll = isNarrowed && (
    <Button onClick={() => store.setState({ scope: "all" })}>Show all threads</Button>
  );
  if (isNarrowed && !hasSelection) {
    return (
      <EmptyState
        icon={MessageSquare}
        title="Nothing is selected"
        text="Select a table, column or reference."
      >
        {showAll}
      </EmptyState>
    );
  }
  if (status === "resolved") {
    return (
      <EmptyState
        icon={CheckCheck}
        title="Nothing resolved yet"
        text="Threads that are resolved are kept here."
      >
        {showAll}
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={others > 0 ? CheckCheck : MessageSquare}
      title={others > 0 ? "All resolved" : isNarrowed ? "No comments on this" : "No comments yet"}
      text={allowed && !canAdd ? "Select a table, column or reference to comment on it." : undefined}
    >
      {canAdd && (
        <Button icon={add.icon} onClick={() => perform(workspace, add)}>
          {add.label} <Shortcut keys={add.shortcuts[0]!} />
        </Button>
      )}
      {showAll}
    </EmptyState>
  );
}
