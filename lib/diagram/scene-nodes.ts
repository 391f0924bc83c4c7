import { counted } from "@/lib/schema/diagnostics";
import type { StickyNote, Table, TableGroup } from "@/lib/schema/model";
import { sameItems } from "@/lib/schema/same-items";
import {
  HEADER_FONT,
  HEADER_HEIGHT,
  HEADER_PADDING,
  ICON_GAP,
  ICON_SIZE,
  ROW_HEIGHT,
  textWidth,
} from "./metrics";
import { steppedWidth, tableWidth, wrapNote } from "./node-text";
import {
  type CollapsedNode,
  type Detail,
  groupNodeId,
  type NoteNode,
  noteNodeId,
  type Row,
  type TableNode,
  tableNodeId,
} from "./scene-types";

/** What decides a table's node, besides the table itself. */
export interface TableContext {
  readonly detail: Detail;
  readonly partitions: number;
  /** Its columns that hold a foreign key. */
  readonly foreign: readonly string[];
  /** Its columns at the other end of a reference. */
  readonly referenced: readonly string[];
}

function uniqueColumns(table: Table): Set<string> {
  const names = table.uniqueKeys.flatMap(({ columns }) => (columns.length === 1 ? columns : []));
  for (const { unique, where, parts } of table.indexes)
    if (unique && !where && parts.length === 1 && parts[0]!.kind === "column") names.push(parts[0]!.value);
  return new Set(names);
}

function rowsOf(table: Table, { detail, foreign, referenced }: TableContext): Row[] {
  if (detail === "names") return [];
  const unique = uniqueColumns(table);
  const rows = table.columns.map((column) => ({
    column,
    primary: table.primaryKey?.columns.includes(column.name) ?? false,
    foreign: foreign.includes(column.name),
    unique: unique.has(column.name),
  }));
  if (detail === "all") return rows;
  return rows.filter(
    (row) => row.primary || row.foreign || row.unique || referenced.includes(row.column.name),
  );
}

function footerOf(hidden: number, shown: number, partitions: number): string {
  const columns = hidden > 0 && counted(hidden, shown > 0 ? "more column" : "column");
  return [columns, partitions > 0 && counted(partitions, "partition")].filter(Boolean).join(", ");
}

const sameRow = (a: Row, b: Row) =>
  a.column === b.column && a.primary === b.primary && a.foreign === b.foreign && a.unique === b.unique;

/** Kept beside the nodes, so that a scene stays plain data. */
const contexts = new WeakMap<TableNode, TableContext>();

function sameContext(a: TableContext | undefined, b: TableContext): boolean {
  if (a?.detail !== b.detail || a.partitions !== b.partitions) return false;
  return sameItems(a.foreign, b.foreign) && sameItems(a.referenced, b.referenced);
}

/** Gives `previous` back if it would look the same. */
export function tableNode(key: string, table: Table, context: TableContext, previous?: TableNode): TableNode {
  if (previous?.table === table && sameContext(contexts.get(previous), context)) return previous;
  const { detail, partitions } = context;
  const rows = rowsOf(table, context);
  const footer =
    detail === "names" ? "" : footerOf(table.columns.length - rows.length, rows.length, partitions);
  const isUnchanged =
    previous?.table === table &&
    previous.partitions === partitions &&
    (previous.footer ?? "") === footer &&
    previous.rows.length === rows.length &&
    previous.rows.every((row, index) => sameRow(row, rows[index]!));
  const node: TableNode = isUnchanged
    ? previous
    : {
        kind: "table",
        id: tableNodeId(key),
        key,
        table,
        rows,
        ...(footer && { footer }),
        partitions,
        width: tableWidth(table, rows, footer),
        height: HEADER_HEIGHT + ROW_HEIGHT * (rows.length + (footer ? 1 : 0)),
      };
  contexts.set(node, context);
  return node;
}

export function noteNode(note: StickyNote): NoteNode {
  return { kind: "note", id: noteNodeId(note.name), key: note.name, note, ...wrapNote(note) };
}

/** A header with the group's name, and one row that counts its tables. */
export function collapsedNode(group: TableGroup, members: readonly string[]): CollapsedNode {
  return {
    kind: "group",
    id: groupNodeId(group.name),
    key: group.name,
    group,
    members,
    width: steppedWidth(2 * HEADER_PADDING + ICON_SIZE + ICON_GAP + textWidth(group.name, HEADER_FONT)),
    height: HEADER_HEIGHT + ROW_HEIGHT,
  };
}
