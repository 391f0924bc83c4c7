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
const MOST_FELLOWS_TRIED = 40;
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
    const anchors = this.anchorsOf(node.id);
    let spot: Point;
    if (frame && this.hasStarted(frame)) spot = this.#spotInGroup(frame, node, anchors);
    else if (anchors.length > 0) {
      const seeds = anchors.flatMap(({ box, levelY }) => placesBeside(box, node, levelY));
      spot = cheapestFreeSpot(seeds, node, this.#taken, (box) => lineCost(box, anchors));
    } else {
      const whole = boundsOf(this.boxes.values())!;
      const costOf = (box: Box) => followingCost(box, predecessor, whole);
      spot = cheapestFreeSpot(placesBeside(predecessor, node), node, this.#taken, costOf);
    }
    this.#add(node, spot);
    if (frame) this.#closeFrame(frame);
  }

  /** In their group; or else beside everything or under it, whichever keeps the whole closer to a screen's shape. */
  placeAsBlock(nodes: readonly SceneNode[], frame?: Frame): void {
    if (nodes.length === 0) return;
    const part = {
      edges: this.#scene.edges,
      frames: frame ? [] : this.#scene.frames,
      nodes: new Map(nodes.map((node) => [node.id, node])),
    };
    const positions = layoutScene(part);
    const block = boundsOf(nodeBoxes(part, positions).values())!;
    const corner = frame ? this.#spotInGroup(frame, block, []) : this.#spotBesideAll(block);
    for (const node of nodes) {
      const { x, y } = positions.get(node.id)!;
      this.#add(node, { x: corner.x + x, y: corner.y + y });
    }
    if (frame) this.#closeFrame(frame);
  }

  hasStarted(frame: Frame): boolean {
    return this.#frames.has(frame);
  }

  #spotBesideAll({ width, height }: Size): Point {
    const rest = boundsOf([...this.boxes.values(), ...this.#frames.values()])!;
    const isBeside = rest.width + width <= (rest.height + height) * SCREEN_RATIO;
    return {
      x: Math.round(rest.x + (isBeside ? rest.width + BLOCK_GAP : 0)),
      y: Math.round(rest.y + (isBeside ? 0 : rest.height + BLOCK_GAP)),
    };
  }

  /** Leaves the frame open, for the caller to close around what it adds. */
  #spotInGroup(frame: Frame, size: Size, anchors: readonly Anchor[]): Point {
    const home = this.#frames.get(frame)!;
    this.#taken.remove(home);
    const fellows = frame.members.flatMap((id) => this.boxes.get(id) ?? []);
    const seeds = [
      ...anchors.flatMap(({ box, levelY }) => placesBeside(box, size, levelY)),
      ...fellows.slice(-MOST_FELLOWS_TRIED).flatMap((box) => placesBeside(box, size)),
    ];
    return cheapestFreeSpot(
      seeds,
      size,
      this.#taken,
      (box) => lineCost(box, anchors) / 4 + this.#growthCost(box, home),
    );
  }

  #add({ id, width, height }: SceneNode, { x, y }: Point): void {
    this.added.set(id, { x, y });
    const box = { x, y, width, height };
    this.boxes.set(id, box);
    this.#taken.add(box);
  }

  /** Makes the frame an obstacle, so that only its own tables land in it. */
  #closeFrame(frame: Frame): void {
    const box = frameBox(frame, this.boxes);
    if (!box) return;
    this.#frames.set(frame, box);
    this.#taken.add(box);
  }

  #growthCost(box: Box, home: Box): number {
    const larger = boundsOf([home, framed(box)])!;
    const growth = larger.width - home.width + larger.height - home.height;
    if (growth === 0) return 0;
    const isCaught = (other: Box) => overlaps(other, larger) && !overlaps(other, home);
    return growth + (this.#taken.touching(larger).some(isCaught) ? FRAME_OVER_STRANGER : 0);
  }
}

/** To its right, to its left, and on it, from where the search steps above and below. */
const placesBeside = (box: Box, { width }: Size, y = box.y): Point[] => [
  { x: box.x + box.width + GUTTER, y },
  { x: box.x - GUTTER - width, y },
  box,
];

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
  const hasPlace = ({ id }: SceneNode) => diagram.boxes.has(id);
  if (missing.length <= MOST_PLACED_SINGLY) {
    const isAnchored = ({ id }: SceneNode) => Number(diagram.anchorsOf(id).length > 0);
    for (const node of missing.sort((a, b) => isAnchored(b) - isAnchored(a))) {
      const predecessor = nodes.slice(0, nodes.indexOf(node)).findLast(hasPlace) ?? nodes.find(hasPlace)!;
      diagram.placeOne(node, diagram.boxes.get(predecessor.id)!);
    }
  } else {
    for (const frame of scene.frames.filter((frame) => diagram.hasStarted(frame))) {
      const members = frame.members.flatMap((id) => scene.nodes.get(id) ?? []);
      diagram.placeAsBlock(
        members.filter((node) => !hasPlace(node)),
        frame,
      );
    }
    diagram.placeAsBlock(missing.filter((node) => !hasPlace(node)));
  }
  return diagram.added;
}

/** The top left corner nearest to `point` at which a node of this size is clear of the boxes. */
export function freeSpotNear(point: Point, size: Size, boxes: Iterable<Box>): Point {
  return cheapestFreeSpot([point], size, new BoxIndex(boxes), ({ x, y }) =>
    Math.hypot(x - point.x, y - point.y),
  );
}
