import { portOffsets } from "../routing/quick-route";
import type { Scene, SceneNode } from "../scene-types";

/** A node with its lines, as the layout works on it. */
export interface Vertex {
  readonly node: SceneNode;
  readonly ties: Tie[];
}

/** A line as one of its ends sees it. */
export interface Tie {
  readonly other: Vertex;
  readonly offset: number;
  readonly otherOffset: number;
  /** This end holds the foreign key. */
  readonly outgoing: boolean;
  readonly weight: number;
}

/** For each item of a list, how strongly it is tied to the others, by their places in that list. */
export type Affinities = Map<number, number>[];

/** A line between schemas may be longer than one inside a schema. */
const ACROSS_SCHEMAS = 0.7;

const schemaOf = (node: SceneNode) => (node.kind === "table" ? node.table.schema : undefined);

export function graphOf(scene: Scene): Map<string, Vertex> {
  const vertices = new Map<string, Vertex>();
  for (const node of scene.nodes.values()) vertices.set(node.id, { node, ties: [] });
  for (const edge of scene.edges.values()) {
    const [from, to] = [vertices.get(edge.from.node), vertices.get(edge.to.node)];
    if (!from || !to || from === to) continue;
    const [start, end] = portOffsets(edge);
    const weight = schemaOf(from.node) === schemaOf(to.node) ? 1 : ACROSS_SCHEMAS;
    from.ties.push({ other: to, offset: start, otherOffset: end, outgoing: true, weight });
    to.ties.push({ other: from, offset: end, otherOffset: start, outgoing: false, weight });
  }
  return vertices;
}

/** The connected parts of these vertices, each in breadth-first order. */
export function componentsOf(vertices: readonly Vertex[]): Vertex[][] {
  const unseen = new Set(vertices);
  const components: Vertex[][] = [];
  for (const first of unseen) {
    unseen.delete(first);
    const component = [first];
    for (const { ties } of component)
      for (const { other } of ties) if (unseen.delete(other)) component.push(other);
    components.push(component);
  }
  return components;
}

export function affinitiesOf(parts: readonly (readonly Vertex[])[]): Affinities {
  const partOf = new Map<Vertex, number>();
  parts.forEach((part, index) => part.forEach((vertex) => partOf.set(vertex, index)));
  return parts.map((part, index) => {
    const affinity = new Map<number, number>();
    for (const { ties } of part)
      for (const { other, weight } of ties) {
        const there = partOf.get(other) ?? index;
        if (there !== index) affinity.set(there, (affinity.get(there) ?? 0) + weight);
      }
    return affinity;
  });
}
