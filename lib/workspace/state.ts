import { createStore, type StoreApi } from "zustand/vanilla";
import type { TextRange } from "@/lib/dbml/text-edit";
import type { Box, Detail, Point, Route, Scene, SceneEdge } from "@/lib/diagram/scene-types";
import type { ProjectSummary } from "@/lib/project/api-types";
import { MAIN_FILE, WHOLE_DIAGRAM, type ProjectFile } from "@/lib/project/document";
import { canEdit } from "@/lib/project/protocol";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import { EMPTY_SCHEMA, type Schema } from "@/lib/schema/model";
import type { ListedFinding } from "./lint/listed";

export type SaveState = "connecting" | "saving" | "saved" | "offline" | "failed" | "too-large";
/** Why the server will have nothing from this tab. */
export type Exclusion = "removed" | "signed-out" | "other-account";
export type DialogId =
  | "import"
  | "export"
  | "share"
  | "palette"
  | "shortcuts"
  | "connect"
  | "infer"
  | "playground"
  | "lint-rules"
  | "check-data"
  | "sample-data"
  | "sample-table"
  | "new-view"
  | "rename-view";
export type PanelId = "outline" | "inspector" | "problems" | "join-path" | "cycles" | "comments" | "history";

export interface Line {
  readonly edge: SceneEdge;
  readonly route: Route;
}

/** What is being typed on the canvas. A draft is not in the text until it is committed. */
export type InPlaceEdit =
  | { readonly kind: "draft-table" | "draft-note"; readonly at: Point }
  | { readonly kind: "draft-group"; readonly tables: readonly string[] }
  /** `near` is where the table is about to appear, if it is new. */
  | { readonly kind: "draft-column"; readonly table: string; readonly near?: Point }
  | {
      readonly kind: "column";
      readonly table: string;
      readonly column: string;
      readonly field: "name" | "type";
    }
  | { readonly kind: "table" | "group" | "note"; readonly key: string };

/** Where in the Docs page someone is. Each arrival is a new object. */
export interface DocsPlace {
  /** Absent for the front page. */
  readonly slug?: string;
  readonly anchor: string;
  /** They came by Back or Forward, so the browser knows how far they had scrolled. */
  readonly isReturn?: true;
}

/** What the server says. */
interface ServerState {
  readonly project: ProjectSummary;
  readonly saveState: SaveState;
  readonly accessLost: Exclusion | false;
  /** There are edits that the server has not confirmed. If the role cannot edit, the document leaves them out. */
  readonly hasUnsent: boolean;
  /** This browser's storage works, so unsent edits outlive the tab. */
  readonly canKeep: boolean;
  /** Others may have made changes that have not arrived. */
  readonly isBehind: boolean;
}

/** What follows from the shared document. An object that did not change keeps its identity. */
interface DerivedState {
  /** The document has arrived and has been analysed. */
  readonly ready: boolean;
  /** Why the page cannot go on, if it cannot. */
  readonly failure?: string;
  readonly files: readonly ProjectFile[];
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
  /** Follows the schema once the typing rests. Each run of lint is a new object. */
  readonly lint?: { readonly findings: readonly ListedFinding[]; readonly failure?: string };
  readonly scene: Scene;
  readonly positions: ReadonlyMap<string, Point>;
  readonly boxes: ReadonlyMap<string, Box>;
  readonly lines: ReadonlyMap<string, Line>;
  /** Nodes are waiting for a place. */
  readonly arranging: boolean;
  /** Some lines are drawn straight while their way round the tables is being found. */
  readonly routing: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

/** What belongs to this tab alone. */
interface LocalState {
  /** A file's id. */
  readonly activeFile: string;
  /** The name of a `DiagramView`, or `WHOLE_DIAGRAM`. */
  readonly view: string;
  readonly detail: Detail;
  readonly collapsed: ReadonlySet<string>;
  readonly unfolded: ReadonlySet<string>;
  /** Shows only these tables and their neighbours, in an arrangement that is not stored. */
  readonly focus?: { readonly tables: readonly string[]; readonly depth: number };
  /** It may name what is no longer in the schema: read it through `selected`. */
  readonly selection: readonly ElementId[];
  /** Keys of the two tables between which a join path is sought. */
  readonly joinEnds?: { readonly from?: string; readonly to?: string };
  /** Keys of references to light up, such as those of a join path. */
  readonly litReferences?: ReadonlySet<string>;
  readonly inPlaceEdit?: InPlaceEdit;
  /** Asks the comments panel to show an element's threads, and to start one. Each request is a new object. */
  readonly commentRequest?: { readonly element: ElementId };
  /** Asks the Problems panel to open a finding. */
  readonly findingRequest?: { readonly finding: ListedFinding };
  readonly lintBadgesHidden?: boolean;
  /** The Docs page is shown in place of the text and the diagram. */
  readonly docs?: DocsPlace;
  readonly dialog?: DialogId;
  readonly panel?: PanelId;
  readonly editorShown: boolean;
  /** Something that the person should be told once. Each notice is a new object. */
  readonly notice?: { readonly text: string };
  /** Asks the editor to show a range. Each request is a new object. */
  readonly textRequest?: { readonly range?: TextRange; readonly focus: boolean };
}

export type WorkspaceState = ServerState & DerivedState & LocalState;
export type WorkspaceStore = StoreApi<WorkspaceState>;

export const isEditable = (state: WorkspaceState) =>
  state.ready && !state.accessLost && canEdit(state.project.role);

export function createWorkspaceStore(project: ProjectSummary): WorkspaceStore {
  return createStore<WorkspaceState>(() => ({
    project,
    saveState: "connecting",
    accessLost: false,
    hasUnsent: false,
    canKeep: true,
    isBehind: false,
    ready: false,
    files: [],
    schema: EMPTY_SCHEMA,
    diagnostics: [],
    scene: { nodes: new Map(), edges: new Map(), frames: [] },
    positions: new Map(),
    boxes: new Map(),
    lines: new Map(),
    arranging: false,
    routing: false,
    canUndo: false,
    canRedo: false,
    activeFile: MAIN_FILE,
    view: WHOLE_DIAGRAM,
    detail: "all",
    collapsed: new Set(),
    unfolded: new Set(),
    selection: [],
    editorShown: true,
  }));
}

/** Resolves as soon as the state meets the condition. */
export function whenState(
  store: WorkspaceStore,
  condition: (state: WorkspaceState) => boolean,
): Promise<void> {
  if (condition(store.getState())) return Promise.resolve();
  return new Promise((resolve) => {
    const unsubscribe = store.subscribe((state) => {
      if (!condition(state)) return;
      unsubscribe();
      resolve();
    });
  });
}
