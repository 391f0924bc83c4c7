import { Ellipsis, Pencil, Trash2 } from "lucide-react";
import { useRef, useState } from "react";
import { useMe } from "@/components/account/me";
import { Avatar } from "@/components/ui/avatar";
import { IconButton } from "@/components/ui/button";
import { Markdown } from "@/components/ui/markdown";
import { Menu, MenuItem } from "@/components/ui/menu";
import { TimeAgo } from "@/components/ui/time-ago";
import { useWorkspaceState } from "@/components/workspace/context";
import type { Comment, Thread } from "@/lib/project/threads";
import { Composer } from "./composer";
import type { Deletion } from "./delete-dialog";
import { useCanPost, useDiscussion, useDiscussionState } from "./use-discussion";

export function Byline({ comment: { author, createdAt, editedAt } }: { comment: Comment }) {
  return (
    <div className="flex h-6 min-w-0 flex-1 items-center gap-1.5 text-xs">
      <Avatar small person={{ id: author.id ?? undefined, name: author.name }} />
      <span className="truncate font-medium">{author.name}</span>
      <span className="shrink-0 text-muted">
        <TimeAgo time={createdAt} />
        {editedAt && <span title={new Date(editedAt).toLocaleString()}> · edited</span>}
      </span>
    </div>
  );
}

interface CommentViewProps {
  thread: Thread;
  comment: Comment;
  onDelete: (deletion: Deletion) => void;
}

export function CommentView({ thread, comment, onDelete }: CommentViewProps) {
  const discussion = useDiscussion();
  const canPost = useCanPost();
  const isOwner = useWorkspaceState(({ project }) => project.role === "owner");
  const isMine = comment.author.id === useMe()?.id;
  const draft = useDiscussionState(({ drafts }) => drafts.find(({ commentId }) => commentId === comment.id));
  const [begun, setBegun] = useState<string>();
  const element = useRef<HTMLDivElement>(null);
  const mayDeleteThread =
    comment === thread.comments[0] &&
    thread.comments.length > 1 &&
    (isOwner || thread.comments.every(({ author }) => author.id === comment.author.id));
  return (
    <div
      ref={element}
      role="group"
      aria-label={`Comment by ${comment.author.name}`}
      tabIndex={-1}
      className="outline-none"
    >
      <div className="flex items-center gap-1">
        <Byline comment={comment} />
        {canPost && !draft && (isMine || isOwner) && (
          <Menu trigger={<IconButton small label="Comment actions" icon={Ellipsis} />}>
            {isMine && (
              <MenuItem icon={Pencil} onSelect={() => setBegun(discussion.beginIn(thread, comment.id))}>
                Edit
              </MenuItem>
            )}
            <MenuItem danger icon={Trash2} onSelect={() => onDelete({ thread, comment })}>
              Delete comment
            </MenuItem>
            {mayDeleteThread && (
              <MenuItem danger icon={Trash2} onSelect={() => onDelete({ thread })}>
                Delete thread
              </MenuItem>
            )}
          </Menu>
        )}
      </div>
      <div className="pl-6.5">
        {draft ? (
          <Composer
            draft={draft}
            label="Edit the comment"
            verb="Save"
            focusRequest={begun}
            onDone={() => element.current?.focus()}
          />
        ) : (
          <Markdown text={comment.body} />
        )}
      </div>
    </div>
  );
}
