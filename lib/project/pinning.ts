/** Puts pins in the text, and finds what a pin holds after the text has changed. */
import type { Analyzer } from "@/lib/dbml/analyzer";
import type { Block } from "@/lib/dbml/block";
import type { ColumnDraft } from "@/lib/dbml/interpret/drafts";
import { interpret } from "@/lib/dbml/interpret/interpret";
import type { LinkedTable } from "@/lib/dbml/link/table";
import { membersOf } from "@/lib/dbml/syntax/tree";
import { numberFor } from "./people";
import { MAX_SHAPE, type Pin, type Place } from "./pins";

/** What a pin holds, and the pin as it should be from now on. */
export interface Held {
  readonly table: LinkedTable;
  readonly column?: string;
  readonly pin: Pin<Place>;
}

/** `user_id` and `userId` get the same number. */
const numberOfName = (name: string) => numberFor(name.toLowerCase().replaceAll("_", "")) % 0x10000;

const shapes = new WeakMap<LinkedTable, readonly number[]>();

function shapeOf(table: LinkedTable): readonly number[] {
  if (!shapes.has(table)) shapes.set(table, [...table.columns.keys()].slice(0, MAX_SHAPE).map(numberOfName));
  return shapes.get(table)!;
}

const sharedColumns = ({ shape }: Pin<Place>, table: LinkedTable) =>
  shapeOf(table).filter((number) => shape.includes(number)).length;

/** A last good shape has no place in the text. */
const placeIn = (block: Block, offset: number | undefined): Place | undefined =>
  block.stale || offset === undefined ? undefined : { file: block.file, offset: block.start + offset };

function isBetween(block: Block, start: number, end: number, place: Place): boolean {
  const offset = place.offset - block.start;
  return !block.stale && block.file === place.file && start <= offset && offset < end;
}

export function pinOf(table: LinkedTable, column?: string): Pin<Place> {
  const { block, node } = table.draft;
  const own = column === undefined ? undefined : table.columns.get(column);
  const marks = {
    brace: placeIn(block, node.body?.start),
    inside: placeIn(block, membersOf(node, "column").at(-1)?.type?.start),
    ...(own && {
      gap: placeIn(own.block, own.node.name.end),
      type: placeIn(own.block, own.node.type?.start),
    }),
  };
  return { table: table.key, column, shape: shapeOf(table), marks };
}

function tableAt(analyzer: Analyzer, place: Place | undefined): LinkedTable | undefined {
  const block = place && analyzer.file(place.file)?.blockAt(place.offset);
  if (!block) return undefined;
  const { tables, scope } = analyzer.linked();
  const { drafts, broken } = interpret(block);
  const draft = drafts.find(
    (draft) => draft.kind === "table" && isBetween(block, draft.node.start, draft.node.end, place),
  );
  const table = draft?.kind === "table" ? tables.get(scope.keyOf(draft)) : undefined;
  if (table && table.draft === draft) return table;
  if (!broken && !draft) return undefined;
  return [...tables.values()].find(
    ({ draft }) => draft.block.stale && analyzer.liveBlock(draft.block) === block,
  );
}

/** A text that is replaced as a whole keeps what characters it can, which may leave a mark in another table. */
function tableOf(analyzer: Analyzer, pin: Pin<Place>): LinkedTable | undefined {
  const named = analyzer.linked().tables.get(pin.table);
  const byBrace = tableAt(analyzer, pin.marks.brace);
  if (byBrace && byBrace === named) return named;
  const byInside = tableAt(analyzer, pin.marks.inside);
  const sizes = (table: LinkedTable) => [pin.shape.length, shapeOf(table).length];
  if (byBrace) {
    const [shared, fewest] = [sharedColumns(pin, byBrace), Math.min(...sizes(byBrace))];
    const isAlike =
      byInside === byBrace || fewest === 0
        ? fewest <= 1 || shared * 2 >= fewest
        : shared * 2 > Math.max(...sizes(byBrace));
    if (isAlike && !(named && sharedColumns(pin, named) > shared)) return byBrace;
  }
  // Its first line may have been written anew.
  const isSame = byInside && sizes(byInside).every((size) => size === sharedColumns(pin, byInside));
  return named ?? (isSame ? byInside : undefined);
}

function columnOf(table: LinkedTable, pin: Pin<Place>, name: string): string | undefined {
  const marks = [pin.marks.gap, pin.marks.type].filter((mark) => mark !== undefined);
  const isMarked = ({ block, node }: ColumnDraft) =>
    marks.some((mark) => isBetween(block, node.name.end, node.type?.end ?? node.end, mark));
  const [marked, rival] = [...table.columns.values()].filter(isMarked).map(({ column }) => column.name);
  const named = table.columns.has(name) ? name : undefined;
  if (marked === undefined || rival !== undefined) return named;
  const wasNeighbour =
    numberOfName(marked) !== numberOfName(name) && pin.shape.includes(numberOfName(marked));
  // Columns that swap names are as many as before.
  return wasNeighbour && shapeOf(table).length < pin.shape.length ? named : marked;
}

/** Whether the column's line has been copied, as opposed to another column being given its name. */
function isCopied(analyzer: Analyzer, table: LinkedTable, name: string): boolean {
  const declaration = analyzer.liveBlock(table.draft.block)?.syntax.declarations[0];
  const names = declaration ? membersOf(declaration, "column").map((column) => column.name.text) : [];
  const before = membersOf(table.draft.node, "column");
  return (
    names.indexOf(name) !== names.lastIndexOf(name) &&
    before.every((column) => names.includes(column.name.text))
  );
}

/** Text that is half typed says too little to move a pin by. */
export const isSound = (analyzer: Analyzer, { draft, partials }: LinkedTable) =>
  [draft, ...partials].every(({ block }) => !block.stale && !interpret(block).broken) &&
  partials.length === draft.injections.length &&
  !analyzer.linked().scope.clashes.has(draft.block);

export function heldBy(analyzer: Analyzer, pin: Pin<Place>): Held | undefined {
  const table = tableOf(analyzer, pin);
  const column = table && pin.column !== undefined ? columnOf(table, pin, pin.column) : undefined;
  if (!table || (pin.column !== undefined && column === undefined)) return undefined;
  if (isSound(analyzer, table)) return { table, column, pin: pinOf(table, column) };

  // An editor may leave the old characters in either of two copies. The one that keeps the name is the original.
  const { brace, inside } = pin.marks;
  if (table.key === pin.table && analyzer.linked().scope.clashes.has(table.draft.block))
    return { table, column, pin: { ...pin, marks: {} } };
  if (pin.column !== undefined && isCopied(analyzer, table, pin.column))
    return { table, column: pin.column, pin: { ...pin, marks: { brace, inside } } };
  return { table, column, pin };
}
