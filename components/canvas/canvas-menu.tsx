import { AlignStartVertical, GitFork, Palette, SlidersHorizontal } from "lucide-react";
import { COLORS } from "@/components/ui/colors";
import { Menu, MenuChoices, MenuItem, MenuSeparator, Submenu } from "@/components/ui/menu";
import { ActionItems } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import type { Point } from "@/lib/diagram/scene-types";
import { findReference } from "@/lib/schema/lookup";
import type { Cardinality } from "@/lib/schema/model";
import { ADD_ACTIONS } from "@/lib/workspace/actions/add-actions";
import { ALIGN_ACTIONS, LAY_OUT } from "@/lib/workspace/actions/arrange-actions";
import { CAMERA_ACTIONS } from "@/lib/workspace/actions/camera-actions";
import { CLIPBOARD_ACTIONS } from "@/lib/workspace/actions/clipboard-actions";
import { COMMENT_ACTIONS } from "@/lib/workspace/actions/comment-actions";
import { EDIT_ACTIONS } from "@/lib/workspace/actions/edit-actions";
import { EXPLORE_ACTIONS } from "@/lib/workspace/actions/explore-actions";
import { PROJECT_ACTIONS } from "@/lib/workspace/actions/project-actions";
import { SAMPLE_DATA_ACTIONS } from "@/lib/workspace/actions/sample-data-actions";
import { SELECT_ACTIONS } from "@/lib/workspace/actions/select-actions";
import { colorEdits } from "@/lib/workspace/coloring";
import { onlySelected, selected } from "@/lib/workspace/selection";
import { isEditable } from "@/lib/workspace/state";
import { useCanvasState, useCanvasStore } from "./canvas-store";

const CARDINALITIES: { value: Cardinality; label: string }[] = [
  { value: "many-to-one", label: "Many to one" },
  { value: "one-to-one", label: "One to one" },
  { value: "many-to-many", label: "Many to many" },
];

function ColorMenu() {
  const workspace = useWorkspace();
  const elements = selected(workspace.state);
  if (!colorEdits(elements, null).length) return null;
  return (
    <Submenu label="Colour" icon={Palette}>
      {[...COLORS, { label: "None", value: null }].map(({ label, value }) => (
        <MenuItem key={label} onSelect={() => report(() => workspace.edit(colorEdits(elements, value)))}>
          <span className="size-3.5 rounded-full border" style={{ backgroundColor: value ?? undefined }} />
          {label}
        </MenuItem>
      ))}
    </Submenu>
  );
}

function CardinalityMenu() {
  const workspace = useWorkspace();
  const element = onlySelected(workspace.state);
  if (element?.kind !== "reference") return null;
  const change = (cardinality: Cardinality) =>
    report(() =>
      workspace.edit({ kind: "update-reference", reference: element.key, changes: { cardinality } }),
    );
  return (
    <Submenu label="Cardinality" icon={GitFork}>
      <MenuChoices
        value={findReference(workspace.state.schema, element.key)!.cardinality}
        choices={CARDINALITIES}
        onChange={change}
      />
    </Submenu>
  );
}

function SelectionItems() {
  const workspace = useWorkspace();
  const editable = useWorkspaceState(isEditable);
  const canAlign = useWorkspaceState(ALIGN_ACTIONS[0]!.applies);
  const isColumn = onlySelected(workspace.state)?.kind === "column";
  const { rename, duplicate, reverse, ungroup, delete: remove, ...columnActions } = EDIT_ACTIONS;
  const { focus, joinPath, toggleGroup, togglePartitions, newView, hide } = EXPLORE_ACTIONS;
  return (
    <>
      <ActionItems actions={[rename, ADD_ACTIONS.column, ADD_ACTIONS.reference, reverse]} />
      {editable && <CardinalityMenu />}
      {editable && <ColorMenu />}
      <MenuItem icon={SlidersHorizontal} onSelect={() => workspace.set({ panel: "inspector" })}>
        Inspect
      </MenuItem>
      <ActionItems actions={[PROJECT_ACTIONS.showInText, EXPLORE_ACTIONS.showInDocs, COMMENT_ACTIONS.add]} />
      <ActionItems actions={[SAMPLE_DATA_ACTIONS.table]} />
      <MenuSeparator />
      <ActionItems
        actions={
          isColumn
            ? Object.values(columnActions)
            : [focus, joinPath, toggleGroup, togglePartitions, ADD_ACTIONS.group, ungroup, newView, hide]
        }
      />
      {canAlign && (
        <Submenu label="Align" icon={AlignStartVertical}>
          <ActionItems actions={ALIGN_ACTIONS} />
        </Submenu>
      )}
      <MenuSeparator />
      <ActionItems actions={[CLIPBOARD_ACTIONS.cut, CLIPBOARD_ACTIONS.copy, duplicate, remove]} />
    </>
  );
}

function BackgroundItems() {
  return (
    <>
      <ActionItems
        actions={[ADD_ACTIONS.table, ADD_ACTIONS.note, ADD_ACTIONS.enum, CLIPBOARD_ACTIONS.paste]}
      />
      <MenuSeparator />
      <ActionItems
        actions={[SELECT_ACTIONS.all, ADD_ACTIONS.missingReferences, LAY_OUT, CAMERA_ACTIONS.fit]}
      />
    </>
  );
}

function OpenMenu({ at }: { at: Point }) {
  const workspace = useWorkspace();
  const canvas = useCanvasStore();
  return (
    <Menu
      open
      align="start"
      onOpenChange={() => canvas.setState({ menu: undefined })}
      returnFocus={() => workspace.camera?.focus()}
      trigger={
        <button
          type="button"
          aria-label="Diagram menu"
          tabIndex={-1}
          className="absolute size-0"
          style={{ left: at.x, top: at.y }}
        />
      }
    >
      {selected(workspace.state).length ? <SelectionItems /> : <BackgroundItems />}
    </Menu>
  );
}

export function CanvasMenu() {
  const menu = useCanvasState((state) => state.menu);
  return menu ? <OpenMenu key={`${menu.at.x},${menu.at.y}`} at={menu.at} /> : null;
}
