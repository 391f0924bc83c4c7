import {
  BookOpen,
  Command,
  Crosshair,
  EyeOff,
  FoldVertical,
  Keyboard,
  KeyRound,
  Layers,
  ListTree,
  PanelTop,
  Route,
  Rows3,
  SquareStack,
  UnfoldVertical,
  X,
  type LucideIcon,
} from "lucide-react";
import { tableNodeId, type Detail } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { openDocs } from "../navigation/visit";
import { selected, selectedTables } from "../selection";
import { isEditable, type WorkspaceState } from "../state";
import { whenReady, type Action } from "./action";
import { togglePanel } from "./project-actions";

export const DETAIL_LABELS: Record<Detail, string> = {
  all: "All columns",
  keys: "Keys only",
  names: "Names only",
};

function showDetail(detail: Detail, icon: LucideIcon, shortcut: string): Action {
  return {
    id: `detail-${detail}`,
    label: `Show ${DETAIL_LABELS[detail].toLowerCase()}`,
    icon,
    section: "View",
    shortcuts: [shortcut],
    applies: (state) => state.ready && state.detail !== detail,
    run: (workspace) => workspace.set({ detail }),
  };
}

export function toggled(set: ReadonlySet<string>, members: readonly string[]): Set<string> {
  const next = new Set(set);
  for (const member of members) if (!next.delete(member)) next.add(member);
  return next;
}

const selectedGroups = (state: WorkspaceState) =>
  selected(state).flatMap((element) => (element.kind === "group" ? element.key : []));

const partitioned = (state: WorkspaceState) =>
  selectedTables(state).filter((key) => {
    const node = state.scene.nodes.get(tableNodeId(key));
    return node?.kind === "table" && node.partitions > 0;
  });

const inView = (state: WorkspaceState) =>
  selected(state).filter(({ kind }) => ["table", "note", "group"].includes(kind));

export const EXPLORE_ACTIONS = {
  palette: {
    id: "palette",
    label: "Search and commands",
    icon: Command,
    section: "Explore",
    shortcuts: ["Mod+K"],
    whileTyping: true,
    keyOnly: true,
    applies: whenReady,
    run: (workspace) => workspace.set({ dialog: "palette" }),
  },
  outline: {
    id: "toggle-outline",
    label: "Outline",
    icon: ListTree,
    section: "Explore",
    shortcuts: ["O"],
    applies: whenReady,
    run: (workspace) => togglePanel(workspace, "outline"),
  },
  docs: {
    id: "docs",
    label: "Docs",
    icon: BookOpen,
    section: "Explore",
    applies: whenReady,
    run: (workspace) => openDocs(workspace),
  },
  showInDocs: {
    id: "show-in-docs",
    label: "Show in the docs",
    icon: BookOpen,
    section: "Explore",
    applies: (state) => selectedTables(state).length === 1,
    run: (workspace) => openDocs(workspace, selectedTables(workspace.state)[0]),
  },
  shortcuts: {
    id: "shortcuts",
    label: "Keyboard shortcuts",
    icon: Keyboard,
    section: "Explore",
    shortcuts: ["?"],
    applies: whenReady,
    run: (workspace) => workspace.set({ dialog: "shortcuts" }),
  },
  focus: {
    id: "focus",
    label: "Focus on neighbours",
    icon: Crosshair,
    section: "Explore",
    shortcuts: ["F"],
    applies: (state) => selectedTables(state).length > 0,
    run: (workspace) =>
      workspace.set({
        focus: { tables: selectedTables(workspace.state), depth: workspace.state.focus?.depth ?? 1 },
      }),
  },
  leaveFocus: {
    id: "leave-focus",
    label: "Leave the focus",
    icon: X,
    section: "Explore",
    shortcuts: ["Escape"],
    applies: (state) => !!state.focus,
    run: (workspace) => workspace.set({ focus: undefined }),
  },
  joinPath: {
    id: "join-path",
    label: "Find a join path",
    icon: Route,
    section: "Explore",
    shortcuts: ["Shift+J"],
    applies: (state) => state.schema.tables.length > 1,
    run: (workspace) => {
      const [from, to] = selectedTables(workspace.state);
      workspace.set({ panel: "join-path", joinEnds: { from, to } });
    },
  },
  newView: {
    id: "add-view",
    label: "New view",
    icon: Layers,
    section: "Add",
    shortcuts: ["V"],
    applies: (state) => isEditable(state) && state.schema.tables.length > 0,
    run: (workspace) => workspace.set({ dialog: "new-view" }),
  },
  hide: {
    id: "hide-in-view",
    label: "Take out of this view",
    icon: EyeOff,
    section: "Edit",
    shortcuts: ["H"],
    applies: (state) =>
      isEditable(state) && state.view !== WHOLE_DIAGRAM && !state.focus && inView(state).length > 0,
    run: async (workspace) => {
      const { state } = workspace;
      await workspace.edit({ kind: "show-in-view", view: state.view, elements: inView(state), shown: false });
      workspace.select([]);
    },
  },
  toggleGroup: {
    id: "toggle-group",
    label: "Collapse or expand",
    icon: FoldVertical,
    section: "View",
    shortcuts: ["X"],
    applies: (state) => selectedGroups(state).length > 0,
    run: (workspace) =>
      workspace.set({ collapsed: toggled(workspace.state.collapsed, selectedGroups(workspace.state)) }),
  },
  togglePartitions: {
    id: "toggle-partitions",
    label: "Show or fold the partitions",
    icon: SquareStack,
    section: "View",
    shortcuts: ["X"],
    applies: (state) => partitioned(state).length > 0,
    run: (workspace) =>
      workspace.set({ unfolded: toggled(workspace.state.unfolded, partitioned(workspace.state)) }),
  },
  collapseAll: {
    id: "collapse-all",
    label: "Collapse all groups",
    icon: FoldVertical,
    section: "View",
    applies: (state) => state.scene.frames.length > 0,
    run: (workspace) =>
      workspace.set({ collapsed: new Set(workspace.state.schema.groups.map(({ name }) => name)) }),
  },
  expandAll: {
    id: "expand-all",
    label: "Expand all groups",
    icon: UnfoldVertical,
    section: "View",
    applies: (state) => state.collapsed.size > 0,
    run: (workspace) => workspace.set({ collapsed: new Set() }),
  },
  allColumns: showDetail("all", Rows3, "Alt+1"),
  keysOnly: showDetail("keys", KeyRound, "Alt+2"),
  namesOnly: showDetail("names", PanelTop, "Alt+3"),
} satisfies Record<string, Action>;
