import type { ReferenceAction } from "@/lib/schema/model";
import { qualifiedName } from "@/lib/schema/names";
import type { XmlNode } from "@/lib/structured/xml";
import type { FoundReference } from "../../orm/assemble";
import { ACTIONS } from "../actions";
import { settingsOf, without } from "../attributes";
import { guidOf, noteOf, ownAttributes, type Reading } from "./element";
import type { ClarionFile } from "./file";

/**
 * A `PrimaryMapping` is the child's field for a component of the parent's key, and a `ForeignMapping` the parent's
 * field for a component of the child's key. Either list may be missing or have gaps, and programs that write
 * dictionaries often exchange the two, so the first reading that fits the files is taken.
 */
function linkedFields(node: XmlNode, child: ClarionFile, parent: ClarionFile) {
  const mapped = (name: string) => node.children(name).map(({ attributes }) => guidOf(attributes.Field));
  const [primary, foreign] = [mapped("PrimaryMapping"), mapped("ForeignMapping")];
  const parentKey = parent.keys.get(guidOf(node.attributes.PrimaryKey)) ?? [];
  const childKey = child.keys.get(guidOf(node.attributes.ForeignKey)) ?? [];
  const readings = [
    [primary, parentKey],
    [childKey, foreign],
    [primary, foreign],
    [foreign, primary],
    [childKey, parentKey],
  ] as const;
  for (const [own, targets] of readings) {
    const pairs = own.flatMap((guid, at) => {
      const [from, to] = [child.fields.get(guid), parent.fields.get(targets[at] ?? "")];
      return from && to ? { from, to } : [];
    });
    // A timestamp's date and time both stand for its one column.
    const distinct = [...new Map(pairs.map((it) => [JSON.stringify(it), it])).values()];
    const columns = (side: "from" | "to") => distinct.flatMap((it) => it[side]);
    if (pairs.some(({ from, to }) => from !== to)) return { from: columns("from"), to: columns("to") };
  }
  return undefined;
}

const actionOf = (given = "") =>
  (Object.keys(ACTIONS) as ReferenceAction[]).find((it) =>
    given.toUpperCase().startsWith(ACTIONS[it] ?? "?"),
  );

export function referenceOf(
  node: XmlNode,
  files: ReadonlyMap<string, ClarionFile>,
  reading: Reading,
): FoundReference | undefined {
  const { PrimaryTable, ForeignTable, Delete, Update } = node.attributes;
  const [child, parent] = [files.get(guidOf(ForeignTable)), files.get(guidOf(PrimaryTable))];
  if (!child || !parent)
    return reading.draft.report(
      "warning",
      "unknown-table",
      "A relation is left out, since it names a file that the dictionary does not have.",
      node.place,
    );
  const subject = `"${child.table.name}" to "${parent.table.name}"`;
  const linked = linkedFields(node, child, parent);
  if (!linked)
    return reading.draft.report(
      "warning",
      "unknown-column",
      `The relation from ${subject} is left out, since it links no fields.`,
      node.place,
    );
  const [onDelete, onUpdate] = [actionOf(Delete), actionOf(Update)];
  const given = ownAttributes(node, subject, reading, ["PrimaryMapping", "ForeignMapping"]);
  return {
    from: { table: qualifiedName(child.table.schema, child.table.name), columns: linked.from },
    to: { table: qualifiedName(parent.table.schema, parent.table.name), columns: linked.to },
    onDelete,
    onUpdate,
    note: noteOf(node),
    settings: settingsOf(without(given, "PrimaryTable", "ForeignTable", "PrimaryKey", "ForeignKey"), {
      Delete: onDelete && ACTIONS[onDelete],
      Update: onUpdate && ACTIONS[onUpdate],
    }),
  };
}
