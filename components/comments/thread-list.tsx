import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import { useCallback, useEffect, useEffectEvent, useRef } from "react";
import type { Thread } from "@/lib/project/threads";
import type { Deletion } from "./delete-dialog";
import { ThreadCard } from "./thread-card";
import { useDiscussionState } from "./use-discussion";

const USUAL_HEIGHT = 100;

interface ThreadListProps {
  /** Each has a subject. */
  threads: readonly Thread[];
  onDelete: (deletion: Deletion) => void;
}

export function ThreadList({ threads, onDelete }: ThreadListProps) {
  const subjects = useDiscussionState((state) => state.subjects);
  const active = useDiscussionState((state) => state.active);
  const activeAt = threads.findIndex(({ id }) => id === active?.id);
  const list = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: threads.length,
    getScrollElement: () => list.current,
    getItemKey: useCallback((index: number) => threads[index]!.id, [threads]),
    estimateSize: () => USUAL_HEIGHT,
    overscan: 4,
    // The open thread may hold the focus, wherever the list is scrolled to.
    rangeExtractor: useCallback(
      (range: Parameters<typeof defaultRangeExtractor>[0]) =>
        [...new Set([...defaultRangeExtractor(range), activeAt])]
          .filter((at) => at >= 0)
          .sort((a, b) => a - b),
      [activeAt],
    ),
  });
  const isListed = activeAt >= 0;
  const showActive = useEffectEvent(() => virtual.scrollToIndex(activeAt));
  useEffect(() => void (isListed && showActive()), [active, isListed]);

  return (
    <div ref={list} className="min-h-0 flex-1 overflow-y-auto">
      <ul aria-label="Threads" className="relative" style={{ height: virtual.getTotalSize() }}>
        {virtual.getVirtualItems().map(({ index, key, start }) => (
          <li
            key={key}
            ref={virtual.measureElement}
            data-index={index}
            aria-posinset={index + 1}
            aria-setsize={threads.length}
            style={{ top: start }}
            className="absolute inset-x-0 px-3 pb-2"
          >
            <ThreadCard
              thread={threads[index]!}
              subject={subjects.get(threads[index]!.id)!}
              active={index === activeAt}
              onDelete={onDelete}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}
