/** Primary and unique keys, which are written on their columns or in `indexes`. */
import type { Key } from "@/lib/schema/model";
import type { Origin } from "../block";
import type { LinkedTable } from "../link/table";
import { quoteName } from "../print/quote";
import { printKey } from "../print/sections";
import type { ColumnNode, IndexNode } from "../syntax/tree";
import { type Editor, refuse } from "./editor";
import { columnNamed, requireOwn, tableToEdit } from "./find";
import { removeSettings } from "./mentions";
import { Removal } from "./removal";
import type { ColumnChanges, EditOf } from "./schema-edit";
import { addLines } from "./sections";
import { changeSettings } from "./settings";

const isLine = (origin: Origin<ColumnNode | IndexNode>): origin is Origin<IndexNode> =>
  origin.node.kind === "index";

/** Changes the lines of `indexes`, and says what is left for the column's own: whether it `marks` the column with `pk`. */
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

type Role = "pk" | "unique";

/** On its column, if it has one and nothing more to say. */
export function writeKey(editor: Editor, table: LinkedTable, key: Key, role: Role): void {
  const { block, node } = table.draft;
  const isBare = key.columns.length === 1 && Object.keys(key).length === 1;
  const column = isBare ? table.columns.get(key.columns[0]!) : undefined;
  if (column?.block === block && role === "pk")
    changeSettings(editor, column, { set: [{ key: "pk" }], remove: ["null"] });
  else if (column?.block === block && !column.unique)
    changeSettings(editor, column, { set: [{ key: "unique" }] });
  else addLines(editor, table, "indexes", [printKey(key, role, { hidden: node.hidden })]);
}

function removeKey(editor: Editor, table: LinkedTable, origins: LinkedTable["primaryKey"], role: Role): void {
  const removal = new Removal(editor);
  for (const { block, node } of origins) {
    requireOwn(editor, table, block, role === "pk" ? "The primary key" : "The unique key");
    if (node.kind === "index") removal.addPart(block, node);
    else removeSettings(removal, block, node, role === "pk" ? ["pk", "primary key"] : ["unique"]);
  }
  removal.apply();
}

function checkKey(table: LinkedTable, { columns }: Key): void {
  if (columns.length === 0) refuse("empty-key", "A key needs a column.");
  for (const name of columns) columnNamed(table, name);
}

export function setPrimaryKey(editor: Editor, { table: name, key }: EditOf<"set-primary-key">): void {
  const table = tableToEdit(editor, name);
  if (key) checkKey(table, key);
  removeKey(editor, table, table.primaryKey, "pk");
  // The new key may be written where the old one was.
  editor.endStep();
  if (key) writeKey(editor, tableToEdit(editor, name), key, "pk");
}

export function addUniqueKey(editor: Editor, { table: name, key }: EditOf<"add-unique-key">): void {
  const table = tableToEdit(editor, name);
  checkKey(table, key);
  writeKey(editor, table, key, "unique");
}

export function deleteUniqueKey(editor: Editor, { table: name, at }: EditOf<"delete-unique-key">): void {
  const table = tableToEdit(editor, name);
  const origin = table.uniqueKeys[at] ?? refuse("not-found", `That unique key is not in "${name}" any more.`);
  // Columns marked `pk` beside a primary key in `indexes` count as a unique key.
  if (origin.node.kind === "column" && !columnNamed(table, origin.node.name.text).unique)
    removeKey(
      editor,
      table,
      table.primaryKey.filter((it) => !isLine(it)),
      "pk",
    );
  else removeKey(editor, table, [origin], "unique");
}
