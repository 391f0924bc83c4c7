import { framed } from "../geometry";
import type { Point, Scene } from "../scene-types";
import { type Arrangement, type Block, type Context, shifted } from "./block";
import { clustersOf } from "./clusters";
import { columnBlock, heightFor } from "./column-block";
import { componentsOf, graphOf, type Vertex } from "./graph";
import { withLooseNodes } from "./loose-nodes";
import { packedBlock } from "./packed-block";

/** Up to this many related tables are arranged as one. More are split into clusters. */
const LARGEST_WHOLE = 90;
const LARGEST_CLUSTER = 48;
const CLUSTER_RATIO = 1.5;
/** Up to this many tables of a group share its columns, related to one another or not. */
const LARGEST_MIXED_GROUP = 24;
/** Steps of search: shared among the tables, within these bounds for each. */
const EFFORT = { total: 200_000, least: 100, most: 4000 };

const NOTHING: Arrangement = { nodes: [], width: 0, height: 0 };

const hasTies = ({ ties }: Vertex) => ties.length > 0;

function relatedBlocks(vertices: readonly Vertex[], context: Context): Block[] {
  return componentsOf(vertices).flatMap((component) => {
    if (component.length <= LARGEST_WHOLE) return columnBlock(component, context);
    const clusters = clustersOf(component, LARGEST_CLUSTER);
    // Clusters of one height pack into rows, and long lines run straight along the streets between them.
    const height = heightFor(component, CLUSTER_RATIO * clusters.length);
    return clusters.map((cluster) => columnBlock(cluster, context, height));
  });
}

/** Related tables and groups, with the loose nodes around them. */
function regionBlock(vertices: readonly Vertex[], groups: readonly Block[], context: Context): Block {
  const blocks = [...groups, ...relatedBlocks(vertices.filter(hasTies), context)];
  const related = blocks.length > 0 ? packedBlock(blocks, context) : undefined;
  const loose = vertices.filter((vertex) => !hasTies(vertex)).map(({ node }) => node);
  const { width, height } = withLooseNodes(
    { nodes: [], width: related?.width ?? 0, height: related?.height ?? 0 },
    loose,
  );
  return {
    vertices: related?.vertices ?? [],
    width,
    height,
    expectAt: (corner) => related?.expectAt(corner),
    arrange: () => withLooseNodes(related?.arrange() ?? NOTHING, loose),
  };
}

function groupBlock(id: string, members: readonly Vertex[], context: Context): Block {
  const isMixed = members.length <= LARGEST_MIXED_GROUP && members.some(hasTies);
  const contents = isMixed ? columnBlock(members, context) : regionBlock(members, [], context);
  const frame = framed({ x: 0, y: 0, width: contents.width, height: contents.height });
  return {
    vertices: members,
    width: frame.width,
    height: frame.height,
    expectAt: ({ x, y }) => contents.expectAt({ x: x - frame.x, y: y - frame.y }),
    arrange() {
      const inside = contents.arrange();
      const { x, y, width, height } = framed({ ...inside, x: 0, y: 0 });
      // The frame is among the nodes, so that nothing is tucked into its corners.
      return { nodes: [...shifted(inside.nodes, -x, -y), { id, x: 0, y: 0, width, height }], width, height };
    },
  };
}

/** A place for every node, with the top left of the whole at 0, 0. The same scene always gets the same places. */
export function layoutScene(scene: Scene): Map<string, Point> {
  const graph = graphOf(scene);
  const related = [...graph.values()].filter(hasTies).length;
  const effort = Math.max(EFFORT.least, Math.min(EFFORT.most, EFFORT.total / related));
  const context: Context = { expected: new Map(), effort };
  const ungrouped = new Set(graph.values());
  const groups = scene.frames.flatMap((frame) => {
    const members = frame.members
      .flatMap((id) => graph.get(id) ?? [])
      .filter((vertex) => ungrouped.delete(vertex));
    return members.length > 0 ? groupBlock(frame.id, members, context) : [];
  });
  const whole = regionBlock([...ungrouped], groups, context);
  whole.expectAt({ x: 0, y: 0 });
  const placed = whole.arrange().nodes.filter(({ id }) => graph.has(id));
  return new Map(placed.map(({ id, x, y }) => [id, { x, y }]));
}
