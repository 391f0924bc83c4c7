/** What makes a diagram readable, counted: for the tests and the benchmark. */
import { BoxIndex } from "./box-index";
import { boundsOf, frameBox, grown, nodeBoxes, overlaps, spanOf } from "./geometry";
import type { Box, Positions, Route, Scene } from "./scene-types";

/** Lines that share more than this many pixels lie on one another. */
const SHARED_STRETCH = 12;

const spansOf = (route: Route) => route.slice(1).map((end, index) => spanOf(route[index]!, end));

export function layoutQuality(scene: Scene, positions: Positions) {
  const boxes = nodeBoxes(scene, positions);
  const index = new BoxIndex(boxes.values());
  const over = (area: Box) => index.touching(area).filter((box) => overlaps(box, area)).length;
  const frames = scene.frames.map((frame) => ({ frame, box: frameBox(frame, boxes)! }));
  const { width, height } = boundsOf(boxes.values()) ?? { width: 0, height: 0 };
  return {
    /** Nodes that lie on another. */
    overlapping: [...boxes.values()].filter((box) => over(box) > 1).length,
    /** Frames that lie on another, or on a node that is not theirs. */
    intruding: frames.filter(
      ({ frame, box }) =>
        over(box) > frame.members.length ||
        frames.some((other) => other.box !== box && overlaps(other.box, box)),
    ).length,
    ratio: width / height,
  };
}

export function routeQuality(
  scene: Scene,
  boxes: ReadonlyMap<string, Box>,
  routes: ReadonlyMap<string, Route>,
) {
  const tables = new BoxIndex([...boxes.values()].map((box) => grown(box, -0.5)));
  const lines = [...scene.edges.values()].map(({ id, from, to }) => {
    const [source, target] = [from, to].map(({ node, offsets }) => `${offsets.join()} ${node}`);
    return spansOf(routes.get(id)!).map((span, index, { length }) => {
      const ports = [...(index === 0 ? [source] : []), ...(index === length - 1 ? [target] : [])];
      return { ...span, id, target, ports };
    });
  });
  const spans = new BoxIndex(lines.flat());
  const liesOnAnother = (span: (typeof lines)[number][number]) =>
    spans.touching(grown(span, 1)).some((other) => {
      if (other.target === span.target || other.ports.some((port) => span.ports.includes(port))) return false;
      const across = Math.min(span.x + span.width, other.x + other.width) - Math.max(span.x, other.x);
      const down = Math.min(span.y + span.height, other.y + other.height) - Math.max(span.y, other.y);
      return Math.max(across, down) > SHARED_STRETCH;
    });
  return {
    /** Lines that go through a table. */
    throughTables: lines.filter((line) => line.some((span) => tables.touching(span).length > 0)).length,
    /** Lines that lie on one that ends at another column. */
    onOtherLines: lines.filter((line) => line.some(liesOnAnother)).length,
    bends: lines.reduce((sum, line) => sum + line.length - 1, 0),
    length: lines.flat().reduce((sum, { width, height }) => sum + width + height, 0),
  };
}
