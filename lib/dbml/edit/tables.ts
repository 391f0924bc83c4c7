import { nameKey } from "@/lib/schema/names";
import type { ColumnDraft } from "../interpret/drafts";
import type { LinkedTable } from "../link/table";
import { settingsOf } from "../syntax/tree";
import { annotate } from "./annotations";
import { addDeclaration, headOf, withBody } from "./declarations";
import { type Editor, refuse, sourceOf } from "./editor";
import { fileToAddTo, newName, tableToEdit } from "./find";
import type { EditOf } from "./schema-edit";

/** How many tables are looked at to learn a project's habits. */
export const SAMPLE_SIZE = 100;

export function mostCommon<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item | undefined {
  const counts = new Map<string, number>();
  const countOf = (item?: Item) => (item === undefined ? 0 : (counts.get(keyOf(item)) ?? 0));
  let best: Item | undefined;
  for (const item of items) {
    counts.set(keyOf(item), countOf(item) + 1);
    if (countOf(item) > countOf(best)) best = item;
  }
  return best;
}

export function solePrimaryKey({ table, columns }: LinkedTable): ColumnDraft | undefined {
  return table.primaryKey?.columns.length === 1 ? columns.get(table.primaryKey.columns[0]!) : undefined;
}

/** The key's line, without what belongs to its table alone. */
function idLine({ block, node, column, primary }: ColumnDraft): string {
  const usesSequence = /nextval/i.test(column.default?.value ?? "");
  const keys = [
    "pk",
    "primary key",
    "increment",
    "not null",
    "identity",
    ...(usesSequence ? [] : ["default"]),
  ];
  const kept = settingsOf(node).filter(({ key, hidden }) => keys.includes(key) && !hidden);
  const settings = [
    ...(primary ? [] : ["pk"]),
    ...kept.map((setting) => sourceOf(block, setting)),
    ...(usesSequence && !column.identity ? ["increment"] : []),
  ];
  const name = /^id$/i.test(column.name) ? sourceOf(block, node.name) : "id";
  return `${name} ${sourceOf(block, node.type!)} [${settings.join(", ")}]`;
}

/** The primary key that most tables have. One that only repeats another table's key says nothing of that. */
export function usualId({ revision, linked }: Editor): ColumnDraft | undefined {
  return revision.memo("usual id", () => {
    const keys = [...linked.tables.values()]
      .slice(0, SAMPLE_SIZE)
      .flatMap((table) => solePrimaryKey(table) ?? []);
    const named = keys.filter(({ column }) => /^id$/i.test(column.name));
    return mostCommon(
      named.length > 0 ? named : keys.filter(({ column }) => column.identity ?? column.default),
      idLine,
    );
  });
}

export function addTable(editor: Editor, edit: EditOf<"add-table">): void {
  const file = fileToAddTo(editor, edit.file);
  const name = newName(editor, "table", edit.name, "new_table");
  const id = usualId(editor);
  const lines = [id ? idLine(id) : "id bigint [pk, increment]"];
  addDeclaration(editor, file, withBody(editor, file, headOf(editor, file, "Table", name), lines), "table");
  editor.announce({ kind: "table", key: nameKey(name) });
}

export function updateTable(editor: Editor, { table: key, changes }: EditOf<"update-table">): void {
  const { draft, partials } = tableToEdit(editor, key);
  for (const [field, noun] of [
    ["note", "note"],
    ["color", "colour"],
  ] as const) {
    const giver = partials.findLast(({ options }) => options[field]);
    if (giver && changes[field] !== undefined && !changes[field] && !draft.options[field])
      refuse(
        "from-partial",
        `The ${noun} of "${key}" comes from partial "${giver.name.name}". Remove it there, in ${giver.block.file}.`,
      );
  }
  annotate(editor, draft, changes);
}
