import clsx from "clsx";
import { type KeyboardEvent, useEffect, useLayoutEffect, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { Textarea } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Shortcut } from "@/components/ui/shortcut";
import { MAX_COMMENT_LENGTH, type Thread } from "@/lib/project/threads";
import { matchesShortcut } from "@/lib/workspace/actions/action";
import type { Draft } from "@/lib/workspace/comments/drafts";
import { useCanPost, useDiscussion, useDiscussionState } from "./use-discussion";

const POST = "Mod+Enter";
/** The count shows once so few characters are left. */
const FEW_LEFT = 500;

interface ComposerProps {
  /** A reply has none until something is typed, and `begin` then makes it. */
  draft?: Draft;
  begin?: () => string;
  label: string;
  placeholder?: string;
  verb: string;
  /** Each new value gives it the focus. */
  focusRequest?: unknown;
  /** The draft is over, and `posted` is its thread unless it was discarded. */
  onDone?: (posted?: Thread) => void;
}

export function Composer({ draft, begin, label, placeholder, verb, focusRequest, onDone }: ComposerProps) {
  const discussion = useDiscussion();
  const canPost = useCanPost();
  const busy = useDiscussionState(({ posting }) => posting.some((id) => id === draft?.id));
  const [failure, setFailure] = useState<string>();
  const field = useRef<HTMLTextAreaElement>(null);
  const text = draft?.text ?? "";
  const left = MAX_COMMENT_LENGTH - text.length;
  const isReady = canPost && !busy && left >= 0 && text.trim() !== "";

  useLayoutEffect(() => {
    const { style } = field.current!;
    style.height = "0";
    style.height = `${field.current!.scrollHeight + 2}px`;
  }, [text]);
  useEffect(() => {
    if (!focusRequest) return;
    field.current!.focus();
    field.current!.selectionStart = field.current!.value.length;
  }, [focusRequest]);

  const post = async () => {
    if (!draft || !isReady) return;
    setFailure(undefined);
    // The button is about to be disabled, which would drop the focus.
    field.current!.focus();
    await discussion.post(draft.id).then(onDone, (error: Error) => setFailure(error.message));
  };
  const discard = () => {
    field.current!.focus();
    if (draft) discussion.discard(draft.id);
    setFailure(undefined);
    onDone?.();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.nativeEvent.isComposing) return;
    if (matchesShortcut(POST, event)) void post();
    else if (event.key !== "Escape") return;
    else if (text === "" && !begin) discard();
    else field.current!.closest<HTMLElement>("[tabindex='-1']")?.focus();
    event.preventDefault();
  };

  return (
    <div className="flex flex-col gap-1.5">
      <Textarea
        ref={field}
        aria-label={label}
        aria-invalid={left < 0}
        placeholder={placeholder}
        value={text}
        readOnly={busy}
        onChange={({ target }) => discussion.write(draft?.id ?? begin!(), target.value)}
        onKeyDown={onKeyDown}
        className={clsx("max-h-56", begin ? "min-h-8" : "min-h-16")}
      />
      {failure && <Notice tone="error">{failure} Your text is kept.</Notice>}
      {(text !== "" || !begin) && (
        <div className="flex items-center gap-1">
          <span
            className={clsx("mr-auto flex text-xs tabular-nums", left < 0 ? "text-danger" : "text-muted")}
          >
            {left >= FEW_LEFT ? (
              <Shortcut keys={POST} />
            ) : (
              `${Math.abs(left).toLocaleString("en")} ${left < 0 ? "too many" : "left"}`
            )}
          </span>
          <Button small variant="ghost" disabled={busy} onClick={discard}>
            {text === "" || draft?.commentId ? "Cancel" : "Discard"}
          </Button>
          <Button small variant="primary" busy={busy} disabled={!isReady} onClick={post}>
            {verb}
          </Button>
        </div>
      )}
    </div>
  );
}
