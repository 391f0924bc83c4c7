import { Fragment, useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { isCommentable } from "@/lib/project/threads";
import type { ElementId } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import { selected } from "@/lib/workspace/selection";
import type { WorkspaceState } from "@/lib/workspace/state";
import { CommentsSection } from "./comments-section";
import { Committer, CommitterContext } from "./committer";
import { DiagramViewForm, GroupForm, StickyNoteForm } from "./diagram-forms";
import { EnumForm } from "./enum-form";
import { ProjectForm } from "./project-form";
import { ReferenceForm } from "./reference-form";
import { SeveralForm, TableForm } from "./table-form";

/** When the selected column goes, its table stays in view. */
function inspected(state: WorkspaceState): readonly ElementId[] {
  const [only, other] = state.selection;
  return only?.kind === "column" && !other && findTable(state.schema, only.table) ? [only] : selected(state);
}

function formOf(element: ElementId) {
  switch (element.kind) {
    case "project":
      return <ProjectForm />;
    case "table":
      return <TableForm tableKey={element.key} />;
    case "column":
      return <TableForm tableKey={element.table} column={element.key} />;
    case "reference":
      return <ReferenceForm referenceKey={element.key} />;
    case "enum":
      return <EnumForm enumKey={element.key} />;
    case "group":
      return <GroupForm name={element.key} />;
    case "note":
      return <StickyNoteForm name={element.key} />;
    case "diagram-view":
      return <DiagramViewForm name={element.key} />;
  }
}

/** Shows what is selected, and changes it. */
export function Inspector() {
  const workspace = useWorkspace();
  const committer = useMemo(() => new Committer(workspace), [workspace]);
  const elements = useWorkspaceState(useShallow(inspected));
  const [element = { kind: "project" }] = elements;
  const subject: ElementId = element.kind === "column" ? { kind: "table", key: element.table } : element;
  return (
    <CommitterContext value={committer}>
      <div
        data-inspector
        tabIndex={-1}
        className="relative h-full min-h-0 flex-1 overflow-y-auto outline-none"
      >
        {elements.length > 1 ? (
          <SeveralForm elements={elements} />
        ) : (
          <Fragment key={committer.keyOf(subject)}>{formOf(element)}</Fragment>
        )}
        {elements.length === 1 && isCommentable(element) && <CommentsSection element={element} />}
      </div>
    </CommitterContext>
  );
}
