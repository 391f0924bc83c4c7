/** What a diagram shows, apart from where: the canvas, the layout, the router and the pictures all read this. */
import type { Column, Reference, StickyNote, Table, TableGroup } from "@/lib/schema/model";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export type Box = Point & Size;

/** Node id to top left corner. */
export type Positions = ReadonlyMap<string, Point>;

export const DETAILS = ["all", "keys", "names"] as const;
export type Detail = (typeof DETAILS)[number];

export interface SceneOptions {
  /** The name of a `DiagramView`. */
  readonly view?: string;
  readonly detail?: Detail;
  /** Group names. */
  readonly collapsed?: ReadonlySet<string>;
  /** Keys of the tables whose partitions are shown. */
  readonly unfolded?: ReadonlySet<string>;
  /** Ids of the only nodes to show, for a focus or a selection. */
  readonly only?: ReadonlySet<string>;
}

export interface Row {
  readonly column: Column;
  readonly primary: boolean;
  readonly foreign: boolean;
  /** Unique on its own. */
  readonly unique: boolean;
}

interface NodeBase extends Size {
  /** `table:KEY`, `note:NAME` or `group:NAME`. Positions are stored under it. */
  readonly id: string;
  /** The table's `nameKey`, or the name of the note or group. */
  readonly key: string;
}

export interface TableNode extends NodeBase {
  readonly kind: "table";
  readonly table: Table;
  readonly rows: readonly Row[];
  /** What the one row under the columns says, such as "12 partitions" or "5 more columns". */
  readonly footer?: string;
  /** How many partitions it has, folded or not. */
  readonly partitions: number;
}

export interface NoteNode extends NodeBase {
  readonly kind: "note";
  readonly note: StickyNote;
  /** The text, wrapped to the node's width. */
  readonly lines: readonly string[];
}

/** A collapsed group. It has no position of its own: it stands at the top left of its members. */
export interface CollapsedNode extends NodeBase {
  readonly kind: "group";
  readonly group: TableGroup;
  readonly members: readonly string[];
}

export type SceneNode = TableNode | NoteNode | CollapsedNode;

/** The crow's foot mark at one end of a line. `many` does not say whether there may be none. */
export type EndMark = "one" | "zero-or-one" | "many" | "one-or-many" | "zero-or-many" | "none";

export interface EdgeEnd {
  readonly node: string;
  /** The middle of each of the end's rows, from the node's top; or of the header, where they are hidden. */
  readonly offsets: readonly number[];
  readonly mark: EndMark;
}

export interface SceneEdge {
  /** The `referenceKey`, or `partition:KEY` for the line from a partition to its parent. */
  readonly id: string;
  readonly reference?: Reference;
  readonly from: EdgeEnd;
  readonly to: EdgeEnd;
  readonly dashed: boolean;
}

/** An open group: a frame around its members, wherever they are. */
export interface Frame {
  readonly id: string;
  readonly group: TableGroup;
  readonly members: readonly string[];
}

export interface Scene {
  readonly nodes: ReadonlyMap<string, SceneNode>;
  readonly edges: ReadonlyMap<string, SceneEdge>;
  readonly frames: readonly Frame[];
}

/** An orthogonal line from the side of the `from` node to the side of the `to` node. Both ends run level. */
export type Route = readonly Point[];

export const tableNodeId = (key: string) => `table:${key}`;
export const noteNodeId = (name: string) => `note:${name}`;
export const groupNodeId = (name: string) => `group:${name}`;
