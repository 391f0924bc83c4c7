import clsx from "clsx";
import { Check, RotateCcw } from "lucide-react";
import { memo, type MouseEvent } from "react";
import { IconButton } from "@/components/ui/button";
import { Markdown } from "@/components/ui/markdown";
import { TimeAgo } from "@/components/ui/time-ago";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { Thread } from "@/lib/project/threads";
import { counted } from "@/lib/schema/diagnostics";
import { mayComment } from "@/lib/workspace/actions/comment-actions";
import type { Subject } from "@/lib/workspace/comments/follower";
import { describeSubject } from "@/lib/workspace/comments/subjects";
import { goTo } from "@/lib/workspace/navigation/go-to";
import { Byline, CommentView } from "./comment-view";
import { Composer } from "./composer";
import type { Deletion } from "./delete-dialog";
import { SubjectName } from "./subject-name";
import { useCanPost, useDiscussion, useDiscussionState } from "./use-discussion";

interface ThreadCardProps {
  thread: Thread;
  subject: Subject;
  active: boolean;
  onDelete: (deletion: Deletion) => void;
}

function Summary({ thread }: { thread: Thread }) {
  const hasDraft = useDiscussionState(({ drafts }) =>
    drafts.some(({ threadId, text }) => threadId === thread.id && text !== ""),
  );
  const [first, ...replies] = thread.comments;
  return (
    <div>
      <Byline comment={first!} />
      <div className="pl-6.5">
        {/* The fade begins below the fourth line, so a shorter comment has none. */}
        <div className="max-h-25 overflow-clip [mask-image:linear-gradient(#000_5rem,transparent_6.25rem)]">
          <Markdown text={first!.body} />
        </div>
        <p className="mt-1 flex gap-2 text-xs text-muted empty:hidden">
          {replies.length > 0 && (
            <>
              <span className="font-medium text-accent-ink">
                {counted(replies.length, "reply", "replies")}
              </span>
              <TimeAgo time={replies.at(-1)!.createdAt} />
            </>
          )}
          {hasDraft && <span className="font-medium text-warning">Unsent draft</span>}
        </p>
      </div>
    </div>
  );
}

function Reply({ thread }: { thread: Thread }) {
  const discussion = useDiscussion();
  const allowed = useWorkspaceState(mayComment);
  const draft = useDiscussionState(({ drafts }) =>
    drafts.find(({ threadId, commentId }) => threadId === thread.id && !commentId),
  );
  if (!allowed && !draft) return null;
  return (
    <Composer
      draft={draft}
      begin={() => discussion.beginIn(thread)}
      label="Reply"
      placeholder="Reply"
      verb="Reply"
    />
  );
}

export const ThreadCard = memo(function ThreadCard({ thread, subject, active, onDelete }: ThreadCardProps) {
  const workspace = useWorkspace();
  const discussion = useDiscussion();
  const allowed = useWorkspaceState(mayComment);
  const canPost = useCanPost();
  const { id, resolved } = thread;
  const show = () => {
    if (!active) discussion.store.setState({ active: { id } });
    if (!subject.gone) void report(() => goTo(workspace, subject.element));
  };
  const showUnlessOnControl = ({ target }: MouseEvent) => {
    if (!active && !(target as Element).closest("a, button")) show();
  };
  return (
    <article
      aria-label={`Thread on ${describeSubject(subject)}`}
      tabIndex={-1}
      onClick={showUnlessOnControl}
      className={clsx(
        "flex flex-col gap-1.5 rounded-lg border px-2.5 pt-1.5 pb-2.5 outline-none",
        active ? "border-accent-ink shadow-bar" : "cursor-pointer hover:border-line-strong",
      )}
    >
      <div className="-mb-1 flex items-center gap-1">
        <button type="button" aria-expanded={active} onClick={show} className="h-6 min-w-0 flex-1 rounded">
          <SubjectName subject={subject} />
        </button>
        {allowed && (
          <IconButton
            small
            label={resolved ? "Reopen" : "Resolve"}
            icon={resolved ? RotateCcw : Check}
            disabled={!canPost}
            onClick={() => {
              // It stays in the list until one moves on, so that a slip is easy to take back.
              if (!active) discussion.store.setState({ active: { id } });
              void report(() => discussion.setResolved(id, !resolved));
            }}
          />
        )}
      </div>
      {active ? (
        thread.comments.map((comment) => (
          <CommentView key={comment.id} thread={thread} comment={comment} onDelete={onDelete} />
        ))
      ) : (
        <Summary thread={thread} />
      )}
      {resolved && (
        <p className="flex gap-1.5 text-xs wrap-anywhere text-success">
          <Check size={14} className="mx-0.75 mt-px shrink-0" aria-hidden />
          <span>
            Resolved by {resolved.by} <TimeAgo time={resolved.at} />
          </span>
        </p>
      )}
      {active && <Reply thread={thread} />}
    </article>
  );
});
