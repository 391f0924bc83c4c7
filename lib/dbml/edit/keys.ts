/** The primary and unique keys that are written in `indexes`, and not on their columns. */
import type { Origin } from "../block";
import type { LinkedTable } from "../link/table";
import { quoteName } from "../print/quote";
import type { ColumnNode, IndexNode } from "../syntax/tree";
import type { Editor } from "./editor";
import { requireOwn } from "./find";
import { Removal } from "./removal";
import type { ColumnChanges } from "./schema-edit";

const isLine = (origin: Origin<ColumnNode | IndexNode>): origin is Origin<IndexNode> =>
  origin.node.kind === "index";

/** Changes those lines, and says what is left for the column's own: whether it `marks` the column with `pk`. */
export function changeKeys(editor: Editor, table: LinkedTable, name: string, changes: ColumnChanges) {
  const wasPrimary = table.table.primaryKey?.columns.includes(name) ?? false;
  const isPrimary = changes.primaryKey === undefined ? wasPrimary : Boolean(changes.primaryKey);
  const primaryLine = table.primaryKey.find(isLine);
  const uniqueKeys = table.uniqueKeys.filter((_, at) => {
    const { columns } = table.table.uniqueKeys[at]!;
    return columns.length === 1 && columns[0] === name;
  });
  const removal = new Removal(editor);
  if (primaryLine && isPrimary !== wasPrimary) {
    const { block, node } = primaryLine;
    requireOwn(editor, table, block, "The primary key");
    if (!isPrimary)
      removal.addPart(
        block,
        node.parts.find(({ value }) => value.text === name)!,
      );
    else {
      const isBare = node.parts[0]!.start === node.start;
      if (isBare) editor.insert(block, node.start, "(");
      editor.insert(block, node.parts.at(-1)!.end, `, ${quoteName(name)}${isBare ? ")" : ""}`);
    }
  }
  for (const { block, node } of changes.unique === undefined || changes.unique
    ? []
    : uniqueKeys.filter(isLine)) {
    requireOwn(editor, table, block, "The unique key");
    removal.addPart(block, node);
  }
  removal.apply();
  return { isPrimary, marks: isPrimary && !wasPrimary && !primaryLine, isUnique: uniqueKeys.length > 0 };
}
