import { useEffect, useState } from "react";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { isCommentable, type Thread } from "@/lib/project/threads";
import { isInThread } from "@/lib/workspace/comments/discussion";
import { describeSubject } from "@/lib/workspace/comments/subjects";
import { Composer } from "./composer";
import { SubjectName } from "./subject-name";
import { useDiscussion, useDiscussionState } from "./use-discussion";

/** The threads that are being started. `onDone` is called as one of them goes, with the focus in it. */
export function NewThreads({ onDone }: { onDone: () => void }) {
  const workspace = useWorkspace();
  const discussion = useDiscussion();
  const request = useWorkspaceState((state) => state.commentRequest);
  const { drafts, threads, subjects } = useDiscussionState((state) => state);
  const [focused, setFocused] = useState<{ id: string }>();
  useEffect(() => {
    if (!request) return;
    workspace.set({ commentRequest: undefined });
    if (!isCommentable(request.element)) return;
    workspace.select([request.element]);
    discussion.store.setState({ status: "open", scope: "selection", active: undefined });
    setFocused({ id: discussion.begin(request.element) });
  }, [request, workspace, discussion]);

  const finish = (posted?: Thread) => {
    if (posted) discussion.store.setState({ status: "open", active: { id: posted.id } });
    onDone();
  };
  const shown = drafts.filter((draft) => !isInThread(draft, threads) && (draft.text || !draft.threadId));
  if (shown.length === 0) return null;
  return (
    <div className="flex max-h-[60%] shrink-0 flex-col gap-2 overflow-y-auto px-3 pb-2">
      {shown.toReversed().map((draft) => {
        const subject = subjects.get(draft.id) ?? { element: draft.element, gone: false };
        return (
          <div key={draft.id} className="flex flex-col gap-2 rounded-lg border bg-canvas p-2.5">
            <SubjectName subject={subject} />
            {draft.threadId && (
              <p className="text-xs text-warning">
                The {draft.commentId ? "comment" : "thread"} that this was for is deleted. You can post it as
                a new thread.
              </p>
            )}
            <Composer
              draft={draft}
              label={`Comment on ${describeSubject(subject)}`}
              placeholder="Write a comment. Markdown works."
              verb="Comment"
              focusRequest={focused?.id === draft.id && focused}
              onDone={finish}
            />
          </div>
        );
      })}
    </div>
  );
}
