/** Keeps the rows of `records` true to their table's columns. */
import type { RecordsDraft } from "../interpret/drafts";
import type { LinkedTable } from "../link/table";
import { quoteName } from "../print/quote";
import type { Value } from "../syntax/tree";
import type { Editor } from "./editor";
import type { Removal } from "./removal";

export function recordsOf({ revision, linked }: Editor, { draft }: LinkedTable): RecordsDraft[] {
  const isOwn = ({ table, block }: RecordsDraft) => linked.scope.find("table", table!, block.file) === draft;
  return [...draft.records, ...revision.drafts("records").filter(isOwn)];
}

const columnsOf = ({ node }: RecordsDraft, table: LinkedTable) =>
  node.columns?.names.map(({ text }) => text) ?? [...table.columns.keys()];

/** Rows that go by the order of the columns get a list of them, before that order changes. */
export function listRecordColumns(editor: Editor, table: LinkedTable): void {
  for (const records of recordsOf(editor, table)) {
    const { block, node } = records;
    const list = `(${columnsOf(records, table).map(quoteName).join(", ")})`;
    if (!node.columns) editor.insert(block, (node.name ?? node.keyword).end, node.name ? list : ` ${list}`);
  }
}

export function valuesOf(records: RecordsDraft, table: LinkedTable, column: string): Value[] {
  const at = columnsOf(records, table).indexOf(column);
  return records.rows.flatMap(({ node }) => node.values[at] ?? []);
}

export function removeFromRecords(
  editor: Editor,
  removal: Removal,
  table: LinkedTable,
  gone: ReadonlySet<string>,
) {
  for (const records of recordsOf(editor, table)) {
    const { block, node } = records;
    if (columnsOf(records, table).every((name) => gone.has(name))) removal.addPart(block, node);
    for (const name of node.columns?.names ?? []) if (gone.has(name.text)) removal.addPart(block, name);
    for (const column of gone)
      for (const value of valuesOf(records, table, column)) removal.addPart(block, value);
  }
}
