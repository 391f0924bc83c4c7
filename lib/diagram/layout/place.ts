import { BoxIndex } from "../box-index";
import { boundsOf, centreOf, frameBox, framed, nodeBoxes, overlaps } from "../geometry";
import { portOffsets } from "../routing/quick-route";
import type { Box, Frame, Point, Positions, Scene, SceneNode, Size } from "../scene-types";
import { SCREEN_RATIO, screenWidthFor } from "./block";
import { cheapestFreeSpot } from "./free-spot";
import { layoutScene } from "./layout";

/** More new nodes than this are laid out together, beside the rest. */
const MOST_PLACED_SINGLY = 8;
const GUTTER = 104;
const BLOCK_GAP = 160;
/** Costs, in pixels of line. */
const IN_SAME_COLUMN = 150;
const FRAME_OVER_STRANGER = 5000;

/** A line to a node that has a place, and the height at which the new node would stand level with it. */
interface Anchor {
  readonly box: Box;
  readonly levelY: number;
}

/** A diagram that gains nodes without moving any. */
class Diagram {
  readonly added = new Map<string, Point>();
  readonly boxes: Map<string, Box>;
  readonly #scene: Scene;
  readonly #taken: BoxIndex<Box>;
  readonly #frames = new Map<Frame, Box>();

  constructor(scene: Scene, boxes: Map<string, Box>) {
    this.#scene = scene;
    this.boxes = boxes;
    this.#taken = new BoxIndex(boxes.values());
    for (const frame of scene.frames) this.#closeFrame(frame);
  }

  anchorsOf(id: string): Anchor[] {
    const anchors: Anchor[] = [];
    for (const edge of this.#scene.edges.values()) {
      if (edge.from.node !== id && edge.to.node !== id) continue;
      const isChild = edge.from.node === id;
      const box = this.boxes.get(isChild ? edge.to.node : edge.from.node);
      const [start, end] = portOffsets(edge);
      if (box) anchors.push({ box, levelY: box.y + (isChild ? end - start : start - end) });
    }
    return anchors;
  }

  /** Near its relations and its group. With neither, it follows `predecessor`, the node before it in the text. */
  placeOne(node: SceneNode, predecessor: Box): void {
    const frame = this.#scene.frames.find(({ members }) => members.includes(node.id));
    const home = frame && this.#frames.get(frame);
    if (home) this.#taken.remove(home);
    const fellows = new Set(frame?.members.flatMap((id) => this.boxes.get(id) ?? []));
    const anchors = this.anchorsOf(node.id);
    const neighbours = home ? [...fellows] : anchors.length > 0 ? [] : [predecessor];
    const beside = ({ x, width }: Box, y: number) => [
      { x: x + width + GUTTER, y },
      { x: x - GUTTER - node.width, y },
    ];
    const seeds = [
      ...anchors.flatMap(({ box, levelY }) => [...beside(box, levelY), box]),
      ...neighbours.slice(-40).flatMap((box) => [...beside(box, box.y), box]),
    ];
    const whole = boundsOf(this.boxes.values())!;
    const spot = cheapestFreeSpot(seeds, node, this.#taken, ({ x, y }) => {
      const box = { x, y, width: node.width, height: node.height };
      if (home) return lineCost(box, anchors) / 4 + this.#growthCost(box, home, fellows);
      return anchors.length > 0 ? lineCost(box, anchors) : followingCost(box, predecessor, whole);
    });
    this.#add(node, spot);
    this.#taken.add(this.boxes.get(node.id)!);
    if (frame) this.#closeFrame(frame);
  }

  /** To the right of everything, or under it, whichever keeps the whole closer to a screen's shape. */
  placeAsBlock(nodes: readonly SceneNode[]): void {
    const part = { ...this.#scene, nodes: new Map(nodes.map((node) => [node.id, node])) };
    const positions = layoutScene(part);
    const block = boundsOf(nodeBoxes(part, positions).values())!;
    const rest = boundsOf([...this.boxes.values(), ...this.#frames.values()])!;
    const isBeside = rest.width + block.width <= (rest.height + block.height) * SCREEN_RATIO;
    const left = Math.round(rest.x + (isBeside ? rest.width + BLOCK_GAP : 0));
    const top = Math.round(rest.y + (isBeside ? 0 : rest.height + BLOCK_GAP));
    for (const node of nodes) {
      const { x, y } = positions.get(node.id)!;
      this.#add(node, { x: left + x, y: top + y });
    }
  }

  #add({ id, width, height }: SceneNode, { x, y }: Point): void {
    this.added.set(id, { x, y });
    this.boxes.set(id, { x, y, width, height });
  }

  /** Makes the frame an obstacle, so that only its own tables land in it. */
  #closeFrame(frame: Frame): void {
    const box = frameBox(frame, this.boxes);
    if (!box) return;
    this.#frames.set(frame, box);
    this.#taken.add(box);
  }

  #growthCost(box: Box, home: Box, fellows: ReadonlySet<Box>): number {
    const larger = boundsOf([home, framed(box)])!;
    const growth = larger.width - home.width + larger.height - home.height;
    if (growth === 0) return 0;
    const isCaught = (other: Box) => !fellows.has(other) && overlaps(other, larger) && !overlaps(other, home);
    return growth + (this.#taken.touching(larger).some(isCaught) ? FRAME_OVER_STRANGER : 0);
  }
}

function lineCost(box: Box, anchors: readonly Anchor[]): number {
  let cost = 0;
  for (const anchor of anchors) {
    const across = centreOf(box).x - centreOf(anchor.box).x;
    const gap = Math.abs(across) - (box.width + anchor.box.width) / 2;
    // A hair's preference for the right, where the layout puts children.
    cost +=
      (gap > 0 ? Math.abs(gap - GUTTER) : IN_SAME_COLUMN) +
      Math.abs(box.y - anchor.levelY) +
      (across < 0 ? 1 : 0);
  }
  return cost;
}

/** Tables that are typed one after another stay close, and fill the shape of a screen to the right and down. */
function followingCost(box: Box, predecessor: Box, whole: Box): number {
  const distance = Math.abs(box.x - predecessor.x) + Math.abs(box.y - predecessor.y);
  const backwards = Math.max(0, whole.x - box.x) + Math.max(0, whole.y - box.y);
  return distance + 4 * (backwards + screenWidthFor(boundsOf([whole, box])!) - screenWidthFor(whole));
}

/** Places for the nodes that have none. No other node moves. */
export function placeMissing(scene: Scene, positions: Positions): Map<string, Point> {
  const nodes = [...scene.nodes.values()];
  const missing = nodes.filter(({ id }) => !positions.has(id));
  if (missing.length === 0) return new Map();
  if (missing.length === nodes.length) return layoutScene(scene);

  const diagram = new Diagram(scene, nodeBoxes(scene, positions));
  const started = scene.frames.filter(({ members }) => members.some((id) => positions.has(id)));
  const inStartedGroups = new Set(started.flatMap(({ members }) => members));
  const singly =
    missing.length <= MOST_PLACED_SINGLY ? missing : missing.filter(({ id }) => inStartedGroups.has(id));
  const isAnchored = ({ id }: SceneNode) => Number(diagram.anchorsOf(id).length > 0);
  if (singly === missing) singly.sort((a, b) => isAnchored(b) - isAnchored(a));
  const hasPlace = ({ id }: SceneNode) => diagram.boxes.has(id);
  for (const node of singly) {
    const predecessor = nodes.slice(0, nodes.indexOf(node)).findLast(hasPlace) ?? nodes.find(hasPlace)!;
    diagram.placeOne(node, diagram.boxes.get(predecessor.id)!);
  }
  const rest = missing.filter((node) => !hasPlace(node));
  if (rest.length > 0) diagram.placeAsBlock(rest);
  return diagram.added;
}

/** The top left corner nearest to `point` at which a node of this size is clear of the boxes. */
export function freeSpotNear(point: Point, size: Size, boxes: Iterable<Box>): Point {
  return cheapestFreeSpot([point], size, new BoxIndex(boxes), ({ x, y }) =>
    Math.hypot(x - point.x, y - point.y),
  );
}
