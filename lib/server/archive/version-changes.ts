/**
 * A version in an archive is told by how it differs from the one before, since a thousand whole copies of a large
 * project would not fit in an upload. Its lines and its positions are each a list of pieces: an item, or
 * `[start, count]` for a run of the items of the version before, whose files' lines are counted as one list.
 */
import { z } from "zod";
import type { ProjectContent } from "@/lib/project/content";

export const POSITION = z.object({ view: z.string(), node: z.string(), x: z.number(), y: z.number() });
const RUN = z.tuple([z.int().nonnegative(), z.int().positive()]);

export const CHANGES = z.object({
  files: z.array(z.object({ name: z.string(), lines: z.array(z.union([z.string(), RUN])) })),
  positions: z.array(z.union([POSITION, RUN])),
});

export type Changes = z.infer<typeof CHANGES>;
type Position = z.infer<typeof POSITION>;
type Run = z.infer<typeof RUN>;

export const NO_CONTENT: ProjectContent = { files: [], positions: [] };

const linesOf = ({ files }: ProjectContent) =>
  files.length === 0
    ? []
    : files
        .map(({ dbml }) => dbml)
        .join("\n")
        .split("\n");

/** Takes linear time, and finds what has moved. A common line may be taken from elsewhere, until a rare one follows. */
function cutter<Item>(before: readonly Item[], keyOf: (item: Item) => string) {
  const keys = before.map(keyOf);
  const places = new Map<string, number>();
  keys.forEach((key, place) => places.set(key, place));
  return (after: readonly Item[]) => {
    const pieces: (Item | Run)[] = [];
    let run: Run | undefined;
    for (const item of after) {
      const key = keyOf(item);
      if (run && keys[run[0] + run[1]] === key) run[1]++;
      else {
        const place = places.get(key);
        run = place === undefined ? undefined : [place, 1];
        pieces.push(run ?? item);
      }
    }
    return pieces;
  };
}

export function changesBetween(before: ProjectContent, after: ProjectContent): Changes {
  const cutLines = cutter(linesOf(before), (line) => line);
  const cutPositions = cutter<Position>(before.positions, ({ view, node, x, y }) =>
    JSON.stringify([view, node, x, y]),
  );
  return {
    files: after.files.map(({ name, dbml }) => ({ name, lines: cutLines(dbml.split("\n")) })),
    positions: cutPositions(after.positions),
  };
}

/** About how many characters an item takes. */
const weightOf = (item: string | Position) =>
  typeof item === "string" ? item.length + 1 : item.view.length + item.node.length + 20;

/** What {@link applyChanges} spends to make this content. */
export const weightOfContent = ({ files, positions }: ProjectContent) =>
  [...files.map(({ dbml }) => dbml), ...positions].reduce((sum: number, item) => sum + weightOf(item), 0);

/**
 * Gives nothing if a run lies outside the version before. A few runs can stand for any amount of text, so `spend`
 * is told each item's weight, and may throw.
 */
export function applyChanges(
  before: ProjectContent,
  changes: Changes,
  spend: (weight: number) => void,
): ProjectContent | undefined {
  let fits = true;
  function expand<Item extends string | Position>(earlier: readonly Item[], pieces: readonly (Item | Run)[]) {
    const items: Item[] = [];
    for (const piece of pieces) {
      const run = Array.isArray(piece) ? earlier.slice(piece[0], piece[0] + piece[1]) : [piece];
      if (Array.isArray(piece) && run.length < piece[1]) fits = false;
      for (const item of run) {
        spend(weightOf(item));
        items.push(item);
      }
    }
    return items;
  }
  const lines = linesOf(before);
  const files = changes.files.map((file) => ({
    name: file.name,
    dbml: expand(lines, file.lines).join("\n"),
  }));
  const positions = expand<Position>(before.positions, changes.positions);
  return fits ? { files, positions } : undefined;
}
