/** Which part of the diagram a picture shows, and where each thing in it stands. */
import { buildScene } from "@/lib/diagram/scene";
import type { Positions, Route, Scene } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { nodesOf, selected } from "@/lib/workspace/selection";
import { whenState, type WorkspaceState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";

export type Scope = `view:${string}` | "focus" | "selection";

export interface Subject {
  readonly scene: Scene;
  readonly positions: Positions;
  /** Known only for what the canvas shows. */
  readonly routes?: ReadonlyMap<string, Route>;
}

export const shownScope = ({ focus, view }: WorkspaceState): Scope => (focus ? "focus" : `view:${view}`);

/** A reference stands for both its tables. */
function selectedNodes(state: WorkspaceState): Set<string> {
  const elements = selected(state);
  const edges = elements.flatMap((it) => (it.kind === "reference" && state.scene.edges.get(it.key)) || []);
  return new Set([...nodesOf(state, elements), ...edges.flatMap(({ from, to }) => [from.node, to.node])]);
}

export function scopesOf(state: WorkspaceState): { value: Scope; label: string }[] {
  const views = new Set(state.schema.diagramViews.map(({ name }) => name).filter(Boolean));
  return [
    { value: `view:${WHOLE_DIAGRAM}`, label: "The whole diagram" },
    ...[...views].map((name) => ({ value: `view:${name}` as const, label: `View: ${name}` })),
    ...(state.focus ? [{ value: "focus" as const, label: "The tables in focus" }] : []),
    ...(selectedNodes(state).size > 0 ? [{ value: "selection" as const, label: "The selection" }] : []),
  ];
}

export async function subjectOf(workspace: Workspace, scope: Scope): Promise<Subject> {
  await workspace.settled();
  if (scope === shownScope(workspace.state)) {
    await whenState(workspace.store, ({ routing }) => !routing);
    const { scene, positions, lines } = workspace.state;
    return { scene, positions, routes: new Map([...lines].map(([id, { route }]) => [id, route])) };
  }

  const { state } = workspace;
  const { schema, detail, collapsed, unfolded } = state;
  if (scope === "selection") {
    // A collapsed group keeps the members that the canvas gives it, which place it and fill its count.
    const only = new Set(
      [...selectedNodes(state)].flatMap((id) => {
        const node = state.scene.nodes.get(id);
        return node?.kind === "group" ? node.members : id;
      }),
    );
    return { scene: buildScene(schema, { detail, collapsed, unfolded, only }), positions: state.positions };
  }

  const view = scope.slice("view:".length);
  const options = { unfolded, ...(view !== WHOLE_DIAGRAM && { view }) };
  // A view that nobody has opened yet has no positions.
  const stored = workspace.arrangement.stored.of(view);
  const placed = await workspace.analysis.query("place", options, stored);
  return {
    scene: buildScene(schema, { ...options, detail, collapsed }),
    positions: new Map([...stored, ...placed]),
  };
}
