import { BoxIndex } from "../box-index";
import { boundsOf, grown, overlaps } from "../geometry";
import type { Box, Point } from "../scene-types";

const CLEARANCE = 16;
const BESIDE = 200;

/**
 * Places for the nodes of another diagram that this one lacks. They stand where that diagram has them, or, if one
 * would cover something there, all together to the right of what is here.
 */
export function placeImported(
  imported: ReadonlyMap<string, Box>,
  present: ReadonlyMap<string, Box>,
): Map<string, Point> {
  const added = [...imported].filter(([id]) => !present.has(id));
  const taken = new BoxIndex(present.values());
  const boxes = added.map(([, box]) => grown(box, CLEARANCE));
  const isFree = boxes.every((box) => !taken.touching(box).some((other) => overlaps(box, other)));
  const [here, own] = [boundsOf(present.values()), boundsOf(boxes)];
  const [across, down] =
    isFree || !here || !own ? [0, 0] : [here.x + here.width + BESIDE - own.x, here.y - own.y - CLEARANCE];
  return new Map(added.map(([id, { x, y }]) => [id, { x: x + across, y: y + down }]));
}
