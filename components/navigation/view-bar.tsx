import { ChevronDown, Crosshair, Layers, ListChecks, Minus, Pencil, Plus, Rows3, Trash2 } from "lucide-react";
import { Button, IconButton } from "@/components/ui/button";
import { Menu, MenuChoices, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { ActionButton, ActionItems } from "@/components/workspace/action-controls";
import { useWorkspace, useWorkspaceState } from "@/components/workspace/context";
import { report } from "@/components/workspace/report";
import { DETAILS } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { counted } from "@/lib/schema/diagnostics";
import { DETAIL_LABELS, EXPLORE_ACTIONS } from "@/lib/workspace/actions/explore-actions";
import { isEditable } from "@/lib/workspace/state";

const BAR = "pointer-events-auto flex min-w-0 items-center rounded-lg border bg-surface p-0.5 shadow-bar";
const MOST_DEPTH = 9;

function ViewMenu() {
  const workspace = useWorkspace();
  const view = useWorkspaceState((state) => state.view);
  const views = useWorkspaceState((state) => state.schema.diagramViews);
  const editable = useWorkspaceState(isEditable);
  const choices = [
    { value: WHOLE_DIAGRAM, label: "Whole diagram" },
    ...views.map(({ name }) => ({ value: name, label: name })),
  ];
  const remove = () => workspace.edit({ kind: "delete", elements: [{ kind: "diagram-view", key: view }] });
  const label = view === WHOLE_DIAGRAM ? "Whole diagram" : view;
  return (
    <Menu
      align="start"
      trigger={
        <Button variant="ghost" icon={Layers} aria-label={`View: ${label}`} className="min-w-0 shrink! px-2!">
          <span className="max-w-48 truncate">{label}</span>
          <ChevronDown size={14} className="shrink-0 text-muted" aria-hidden />
        </Button>
      }
    >
      <MenuChoices
        value={view}
        choices={choices}
        onChange={(chosen) => workspace.set({ view: chosen, focus: undefined, selection: [] })}
      />
      <MenuSeparator />
      <ActionItems actions={[EXPLORE_ACTIONS.newView]} />
      {editable && view !== WHOLE_DIAGRAM && (
        <>
          <MenuItem icon={ListChecks} onSelect={() => workspace.set({ panel: "outline" })}>
            Choose its tables
          </MenuItem>
          <MenuItem icon={Pencil} onSelect={() => workspace.set({ dialog: "rename-view" })}>
            Rename the view
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={() => report(remove)}>
            Delete the view
          </MenuItem>
        </>
      )}
    </Menu>
  );
}

function DetailMenu() {
  const workspace = useWorkspace();
  const detail = useWorkspaceState((state) => state.detail);
  return (
    <Menu
      align="start"
      trigger={
        <Button
          variant="ghost"
          icon={Rows3}
          aria-label={`Detail: ${DETAIL_LABELS[detail]}`}
          className="px-2!"
        >
          <span className="hidden @md:inline">{DETAIL_LABELS[detail]}</span>
          <ChevronDown size={14} className="text-muted" aria-hidden />
        </Button>
      }
    >
      <MenuChoices
        value={detail}
        choices={DETAILS.map((value) => ({ value, label: DETAIL_LABELS[value] }))}
        onChange={(chosen) => workspace.set({ detail: chosen })}
      />
      <MenuSeparator />
      <ActionItems actions={[EXPLORE_ACTIONS.collapseAll, EXPLORE_ACTIONS.expandAll]} />
    </Menu>
  );
}

function FocusBar() {
  const workspace = useWorkspace();
  const focus = useWorkspaceState((state) => state.focus);
  if (!focus) return null;
  const { tables, depth } = focus;
  const deepen = (by: number) => workspace.set({ focus: { tables, depth: depth + by } });
  return (
    <div role="group" aria-label="Focus" className={`${BAR} gap-1 border-accent-ink/40 pl-2.5`}>
      <Crosshair size={15} className="shrink-0 text-accent-ink" aria-hidden />
      <span className="max-w-48 truncate pr-1 pl-0.5 font-medium">
        {tables.length > 1 ? counted(tables.length, "table") : tables[0]}
      </span>
      <IconButton
        small
        label="Fewer neighbours"
        icon={Minus}
        disabled={depth <= 1}
        onClick={() => deepen(-1)}
      />
      <span className="text-xs whitespace-nowrap text-muted tabular-nums">Depth {depth}</span>
      <IconButton
        small
        label="More neighbours"
        icon={Plus}
        disabled={depth >= MOST_DEPTH}
        onClick={() => deepen(1)}
      />
      <ActionButton action={EXPLORE_ACTIONS.leaveFocus} />
    </div>
  );
}

/** What the canvas shows: the view, the level of detail and the focus. */
export function ViewBar() {
  const hasTables = useWorkspaceState((state) => state.schema.tables.length > 0);
  if (!hasTables) return null;
  return (
    <div className="pointer-events-none absolute inset-x-3 top-3 z-10 flex flex-wrap gap-2">
      <div className={BAR}>
        <ViewMenu />
        <DetailMenu />
      </div>
      <FocusBar />
    </div>
  );
}
