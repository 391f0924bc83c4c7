/** What a tab tells the others about itself, and how that is written into an awareness state and read from one. */
import { DETAILS, type Detail, type Point, type Size } from "@/lib/diagram/scene-types";
import type { ElementId } from "@/lib/schema/elements";
import type { WorkspaceState } from "../state";
import { firstThatFit, readSelection, writeSelection } from "./name-lists";
import { fieldsOf, isCount, isText, listOf } from "./shapes";
import { isTextPlace, type TextPlace } from "./text-places";

/** What the canvas shows. */
export interface Picture {
  readonly view: string;
  readonly detail: Detail;
  readonly collapsed: readonly string[];
  readonly unfolded: readonly string[];
  readonly focus?: WorkspaceState["focus"];
}

/** The point of the diagram that is in the middle of the canvas, the zoom, and the canvas's size in pixels. */
export interface Sight extends Point, Size {
  readonly zoom: number;
}

/** The selection is being dragged, so far that one of its nodes has come `from` its stored place `to` another. */
export interface Move {
  /** Tells one drag from the next. */
  readonly id: number;
  readonly node: string;
  readonly from: Point;
  readonly to: Point;
}

export interface Carets {
  /** The main one is first. */
  readonly ranges: readonly { readonly anchor: TextPlace; readonly head: TextPlace }[];
  /** Counts their owner's movements, since typing leaves a caret before the same character. */
  readonly moves: number;
}

/** The editor is scrolled `past` pixels beyond the top of the line at `top`, and shows `height` pixels. */
export interface Scroll {
  readonly top: TextPlace;
  readonly past: number;
  readonly left: number;
  readonly height: number;
}

export interface Whereabouts {
  readonly hidden?: boolean;
  /** A person's id. */
  readonly following?: string;
  readonly picture?: Picture;
  readonly sight?: Sight;
  /** In the diagram's coordinates. */
  readonly pointer?: Point;
  readonly selection?: readonly ElementId[];
  readonly move?: Move;
  /** The id of the file in the editor, while that is shown. */
  readonly file?: string;
  readonly carets?: Carets;
  readonly scroll?: Scroll;
}

export const MOST_CARETS = 8;
/** For each list of names but the selection. With that, a state stays under `MAX_PRESENCE_BYTES`. */
const LIST_BYTES = 4000;
const LONGEST_ID = 400;
const FARTHEST = 1e8;

const isId = (value: unknown): value is string => isText(value) && value.length <= LONGEST_ID;
const isLength = (value: unknown): value is number => typeof value === "number" && Math.abs(value) < FARTHEST;
const isSize = (value: unknown): value is number => isLength(value) && value > 0;

/** A state that is small enough to send. A list that is too long loses its end. */
export function writeWhereabouts({ picture, selection, move, file, ...rest }: Whereabouts): object {
  const fitted = (names: readonly string[]) => firstThatFit(names, LIST_BYTES);
  return {
    ...rest,
    picture:
      picture && isId(picture.view)
        ? {
            ...picture,
            collapsed: fitted(picture.collapsed),
            unfolded: fitted(picture.unfolded),
            focus: picture.focus && { ...picture.focus, tables: fitted(picture.focus.tables) },
          }
        : undefined,
    selection: selection?.length ? writeSelection(selection) : undefined,
    move: isId(move?.node) ? move : undefined,
    file: isId(file) ? file : undefined,
  };
}

function readPoint(value: unknown): Point | undefined {
  const { x, y } = fieldsOf(value);
  return isLength(x) && isLength(y) ? { x, y } : undefined;
}

function readPicture(value: unknown): Picture | undefined {
  const { view, detail, collapsed, unfolded, focus } = fieldsOf(value);
  if (!isText(view)) return undefined;
  const { tables, depth } = fieldsOf(focus);
  return {
    view,
    detail: DETAILS.find((level) => level === detail) ?? "all",
    collapsed: listOf(collapsed).filter(isText),
    unfolded: listOf(unfolded).filter(isText),
    focus: isCount(depth) && depth < 100 ? { tables: listOf(tables).filter(isText), depth } : undefined,
  };
}

function readSight(value: unknown): Sight | undefined {
  const [centre, { zoom, width, height }] = [readPoint(value), fieldsOf(value)];
  return centre && isSize(zoom) && isSize(width) && isSize(height)
    ? { ...centre, zoom, width, height }
    : undefined;
}

function readMove(value: unknown): Move | undefined {
  const { id, node, ...ends } = fieldsOf(value);
  const [from, to] = [readPoint(ends.from), readPoint(ends.to)];
  return isCount(id) && isText(node) && from && to ? { id, node, from, to } : undefined;
}

function readCarets(value: unknown): Carets | undefined {
  const { ranges, moves } = fieldsOf(value);
  const valid = listOf(ranges)
    .slice(0, MOST_CARETS)
    .map(fieldsOf)
    .flatMap(({ anchor, head }) => (isTextPlace(anchor) && isTextPlace(head) ? { anchor, head } : []));
  return valid.length && isCount(moves) ? { ranges: valid, moves } : undefined;
}

function readScroll(value: unknown): Scroll | undefined {
  const { top, past, left, height } = fieldsOf(value);
  return isTextPlace(top) && isLength(past) && isLength(left) && isLength(height)
    ? { top, past, left, height }
    : undefined;
}

/** Any client can send anything, so a part that does not have the right shape is passed over. */
export function readWhereabouts(value: unknown): Whereabouts {
  const state = fieldsOf(value);
  return {
    hidden: state.hidden === true,
    following: isText(state.following) ? state.following : undefined,
    picture: readPicture(state.picture),
    sight: readSight(state.sight),
    pointer: readPoint(state.pointer),
    selection: readSelection(state.selection),
    move: readMove(state.move),
    file: isText(state.file) ? state.file : undefined,
    carets: readCarets(state.carets),
    scroll: readScroll(state.scroll),
  };
}
