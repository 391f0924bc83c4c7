import { useEffect, useMemo, useRef, useState } from "react";
import { Notice } from "@/components/ui/notice";
import { Segmented } from "@/components/ui/select";
import { ActionButton } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { canComment } from "@/lib/project/protocol";
import { COMMENT_ACTIONS, mayComment } from "@/lib/workspace/actions/comment-actions";
import { boxOf, onlySelected } from "@/lib/workspace/selection";
import { DeleteDialog, type Deletion } from "./delete-dialog";
import { NewThreads } from "./new-threads";
import { NoThreads, NotLoaded } from "./no-threads";
import { ThreadList } from "./thread-list";
import { useDiscussion, useDiscussionState } from "./use-discussion";
import { useScopedThreads } from "./use-scoped-threads";

const SCOPES = [
  { value: "all", label: "Whole project" },
  { value: "selection", label: "Selection" },
] as const;

function Standing() {
  const discussion = useDiscussion();
  const failure = useDiscussionState(({ threads, failure }) => threads && failure);
  const isOffline = useWorkspaceState(({ saveState }) => saveState === "offline");
  const isViewer = useWorkspaceState(({ project }) => !canComment(project.role));
  const accessLost = useWorkspaceState((state) => state.accessLost);
  if (accessLost) return <Notice tone="warning">You no longer have access, so you cannot comment.</Notice>;
  if (isOffline) {
    return (
      <Notice tone="warning">
        You are offline.{" "}
        {isViewer ? "There may be newer comments." : "Drafts are kept, to post when you are back."}
      </Notice>
    );
  }
  if (failure) {
    return (
      <Notice tone="warning">
        These may be out of date. {failure}{" "}
        <button type="button" className="font-medium underline" onClick={() => discussion.refresh()}>
          Refresh
        </button>
      </Notice>
    );
  }
  return isViewer && <Notice tone="info">As a viewer you can read comments, but not write them.</Notice>;
}

/** The panel opens over a part of the canvas, which may be where the badge was that opened it. */
function useSubjectInView() {
  const workspace = useWorkspace();
  const discussion = useDiscussion();
  useEffect(() => {
    const reveal = () => {
      const element = discussion.state.scope === "selection" && onlySelected(workspace.state);
      const box = element && boxOf(workspace.state, element);
      if (box) workspace.camera?.reveal(box, { gently: true });
    };
    // The canvas learns its new size at the end of the first frame.
    let frame = requestAnimationFrame(() => (frame = requestAnimationFrame(reveal)));
    return () => cancelAnimationFrame(frame);
  }, [workspace, discussion]);
}

export function CommentsPanel() {
  const workspace = useWorkspace();
  const discussion = useDiscussion();
  const { store } = discussion;
  const status = useDiscussionState((state) => state.status);
  const scope = useDiscussionState((state) => state.scope);
  const activeId = useDiscussionState(({ active }) => active?.id);
  const allowed = useWorkspaceState(mayComment);
  const [deletion, setDeletion] = useState<Deletion>();
  const panel = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // People's names change with no news of it.
    if (workspace.state.saveState !== "offline" || !discussion.state.threads) void discussion.refresh();
    return () => {
      store.setState({ status: "open", scope: "all", active: undefined });
      for (const { id, text } of discussion.state.drafts) if (text === "") discussion.discard(id);
    };
  }, [workspace, discussion, store]);

  useSubjectInView();

  const threads = useScopedThreads();
  const listed = useMemo(
    () =>
      threads?.filter(({ id, resolved }) => id === activeId || Boolean(resolved) === (status === "resolved")),
    [threads, status, activeId],
  );
  const resolved = threads?.filter((thread) => thread.resolved).length ?? 0;
  const open = (threads?.length ?? 0) - resolved;
  const withCount = (word: string, count: number) =>
    count > 0 ? `${word} ${count.toLocaleString("en")}` : word;
  const keepFocus = () => panel.current?.focus();
  return (
    <div ref={panel} tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
      <div className="flex flex-col gap-2 p-3 pb-2">
        <div className="flex gap-1">
          <Segmented
            label="Status"
            className="flex-1"
            value={status}
            choices={[
              { value: "open", label: withCount("Open", open) },
              { value: "resolved", label: withCount("Resolved", resolved) },
            ]}
            onChange={(status) => store.setState({ status, active: undefined })}
          />
          {allowed && <ActionButton action={COMMENT_ACTIONS.add} />}
        </div>
        <Segmented
          label="Threads of"
          className="h-7! text-xs"
          value={scope}
          choices={SCOPES}
          onChange={(scope) => store.setState({ scope })}
        />
        <Standing />
      </div>
      <NewThreads onDone={keepFocus} />
      {!listed ? (
        <NotLoaded />
      ) : listed.length === 0 ? (
        <NoThreads others={open + resolved} />
      ) : (
        <ThreadList key={`${status} ${scope}`} threads={listed} onDelete={setDeletion} />
      )}
      {deletion && (
        <DeleteDialog
          {...deletion}
          onClose={(deleted) => {
            setDeletion(undefined);
            // The dialog holds on to the focus until it has gone, and what had it before is gone too.
            if (deleted) requestAnimationFrame(keepFocus);
          }}
        />
      )}
    </div>
  );
}
