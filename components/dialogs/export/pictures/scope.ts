/** Which part of the diagram a picture shows, and where each thing in it stands. */
import { buildScene } from "@/lib/diagram/scene";
import { tableNodeId, type Positions, type Route, type Scene } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import { nodesOf, selected } from "@/lib/workspace/selection";
import { whenState, type WorkspaceState } from "@/lib/workspace/state";
import type { Workspace } from "@/lib/workspace/workspace";
import { nameOfPart, shownPart, tablesOf, type ExportScope } from "../export-scope";

export interface Subject {
  readonly scene: Scene;
  readonly positions: Positions;
  /** Known only for what the canvas shows. */
  readonly routes?: ReadonlyMap<string, Route>;
}

/** A reference stands for both its tables. */
function selectedNodes(state: WorkspaceState): Set<string> {
  const elements = selected(state);
  const edges = elements.flatMap((it) => (it.kind === "reference" && state.scene.edges.get(it.key)) || []);
  return new Set([...nodesOf(state, elements), ...edges.flatMap(({ from, to }) => [from.node, to.node])]);
}

export async function subjectOf(workspace: Workspace, scope: ExportScope): Promise<Subject> {
  await workspace.settled();
  const { part } = scope;
  const isWidened = scope.withNeighbours && part !== "whole";
  if (part === shownPart(workspace.state) && !isWidened) {
    await whenState(workspace.store, ({ routing }) => !routing);
    const { scene, positions, lines } = workspace.state;
    return { scene, positions, routes: new Map([...lines].map(([id, { route }]) => [id, route])) };
  }

  const { state } = workspace;
  const { schema, detail, collapsed, unfolded } = state;
  if (part === "selection" && !isWidened) {
    // A collapsed group keeps the members that the canvas gives it, which place it and fill its count.
    const only = new Set(
      [...selectedNodes(state)].flatMap((id) => {
        const node = state.scene.nodes.get(id);
        return node?.kind === "group" ? node.members : id;
      }),
    );
    return { scene: buildScene(schema, { detail, collapsed, unfolded, only }), positions: state.positions };
  }

  const isView = part.startsWith("view:") && !isWidened;
  const view = isView ? nameOfPart(part) : WHOLE_DIAGRAM;
  const tables = isView ? undefined : tablesOf(state, scope);
  const options = { unfolded, ...(view !== WHOLE_DIAGRAM && { view }) };
  // A view that nobody has opened yet has no positions.
  const stored = workspace.arrangement.stored.of(view);
  const placed = await workspace.analysis.query("place", options, stored);
  return {
    scene: buildScene(schema, {
      ...options,
      detail,
      collapsed,
      only: tables && new Set(tables.map(tableNodeId)),
    }),
    positions: new Map([...stored, ...placed]),
  };
}
