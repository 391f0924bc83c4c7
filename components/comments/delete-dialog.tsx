import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import type { Comment, Thread } from "@/lib/project/threads";
import { counted } from "@/lib/schema/diagnostics";
import { useDiscussion } from "./use-discussion";

/** Without a comment, the whole thread goes. */
export interface Deletion {
  readonly thread: Thread;
  readonly comment?: Comment;
}

interface DeleteDialogProps extends Deletion {
  onClose: (deleted: boolean) => void;
}

export function DeleteDialog({ thread, comment, onClose }: DeleteDialogProps) {
  const discussion = useDiscussion();
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();
  const remove = async () => {
    setBusy(true);
    await discussion.remove(thread.id, comment?.id).then(
      () => onClose(true),
      (error: Error) => setFailure(error.message),
    );
    setBusy(false);
  };
  return (
    <Dialog
      title={
        comment
          ? "Delete this comment?"
          : `Delete this thread of ${counted(thread.comments.length, "comment")}?`
      }
      description="It goes for everyone, and cannot be brought back."
      onClose={() => onClose(false)}
      footer={
        <>
          <Button onClick={() => onClose(false)}>Cancel</Button>
          <Button variant="danger" busy={busy} onClick={remove}>
            Delete
          </Button>
        </>
      }
    >
      <p className="line-clamp-4 border-l-2 border-line-strong pl-2.5 wrap-anywhere whitespace-pre-line">
        {(comment ?? thread.comments[0]!).body}
      </p>
      {failure && <Notice tone="error">{failure}</Notice>}
    </Dialog>
  );
}
