import { useMemo, useState } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import type { Thread } from "@/lib/project/threads";
import { sameElement } from "@/lib/schema/elements";
import { EMPTY_SCHEMA } from "@/lib/schema/model";
import { within } from "@/lib/workspace/comments/subjects";
import { selected } from "@/lib/workspace/selection";
import { useDiscussionState } from "./use-discussion";

/** The open and the resolved threads that the panel is about, the newest first. Absent until they are known. */
export function useScopedThreads(): readonly Thread[] | undefined {
  const threads = useDiscussionState((state) => state.threads);
  const subjects = useDiscussionState((state) => state.subjects);
  const isAll = useDiscussionState(({ scope }) => scope === "all");
  const activeId = useDiscussionState(({ active }) => active?.id);
  const activeElement = activeId && subjects.get(activeId)?.element;
  const schema = useWorkspaceState((state) => (isAll ? EMPTY_SCHEMA : state.schema));
  const selection = useWorkspaceState((state) => state.selection);

  // Opening one of a table's threads selects its column, which must not take the table's others out of the list.
  const [chosen, setChosen] = useState(selection);
  const isFromThread =
    !isAll &&
    activeElement &&
    selection.length === 1 &&
    sameElement(selection[0]!, activeElement) &&
    within(schema, chosen)(activeElement);
  if (chosen !== selection && !isFromThread) setChosen(selection);

  return useMemo(() => {
    if (!threads || (threads.length > 0 && subjects.size === 0)) return undefined;
    const isChosen = within(schema, chosen);
    // The thread that one is reading stays when its element is renamed, deleted or merely unselected.
    const keptId = selected({ schema, selection: chosen }).length === 0 && activeId;
    return threads
      .filter(({ id }) => subjects.has(id) && (isAll || id === keptId || isChosen(subjects.get(id)!.element)))
      .reverse();
  }, [threads, subjects, isAll, schema, chosen, activeId]);
}
