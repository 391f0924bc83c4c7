/** A relationship mostly repeats a foreign key, and adds its cardinality. One that stands alone is a reference too. */
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Cardinality, ReferenceEnd } from "@/lib/schema/model";
import { nameKey, nameOfKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { FoundReference } from "../orm/assemble";
import { lettersOf, type ForeignKey } from "./read-table";
import { noteOf, textOf, type Reading } from "./reading";

export interface Relationships {
  readonly list: DataNode;
  readonly schema?: string;
  /** The table that lists them, unless a schema does. */
  readonly table?: string;
}

const pairOf = (a: QualifiedName, b: QualifiedName) => JSON.stringify([nameKey(a), nameKey(b)].sort());

/** An end that lists no columns fits any. */
const fits = ({ columns: a }: ReferenceEnd, { columns: b }: ReferenceEnd) =>
  a.length === 0 || b.length === 0 || a.join() === b.join();

/** Any foreign key may be called one-to-many, so that alone says nothing of whether its columns are unique. */
function cardinalityOf(node: DataNode): Cardinality | undefined {
  const type = lettersOf(textOf(node.get("properties"), "cardinality") ?? textOf(node, "type"));
  return (["many-to-one", "one-to-one", "many-to-many"] as const).find((it) => lettersOf(it) === type);
}

/** All the tables must be in the draft by now. */
export function addReferences(
  keys: readonly ForeignKey[],
  lists: readonly Relationships[],
  reading: Reading,
): void {
  const { draft } = reading;
  const between = new Map<string, ForeignKey[]>();
  /** With no schema named, a table is beside what names it, or else wherever that name is. */
  const located = (table: QualifiedName, said: string | undefined): QualifiedName => {
    const found = draft.findTable(table) ?? (said ? undefined : draft.findTable(nameOfKey(table.name)));
    return found ? qualifiedName(found.schema, found.name) : table;
  };
  const references = new Map<ForeignKey, FoundReference>();
  for (const key of keys) {
    const { from, to } = key.reference;
    const table = located(to.table, textOf(key.node, "referenced_schema"));
    references.set(key, { ...key.reference, to: { ...to, table } });
    const pair = pairOf(from.table, table);
    if (!between.get(pair)?.push(key)) between.set(pair, [key]);
  }
  const isUnique = ({ table, columns }: ReferenceEnd) => {
    const found = draft.findTable(table);
    const unique = found ? uniqueColumnLists([found.primaryKey, ...found.uniqueKeys], found.indexes) : [];
    return columns.length === 0 || areUnique(columns, unique);
  };

  for (const { list, schema, table } of lists)
    reading.each(list, "relationship", (node, name) => {
      const endOf = (side: string, otherwise?: string): ReferenceEnd => {
        const said = textOf(node, `${side}_schema`);
        const named = textOf(node, `${side}_table`) ?? otherwise ?? node.get(`${side}_table`).requiredText();
        const columns = node.get(`${side}_columns`).texts();
        return { table: located(reading.qualified(said ?? schema, named), said), columns };
      };
      const [from, to] = [endOf("from", table), endOf("to")];
      const [cardinality, note] = [cardinalityOf(node), noteOf(node)];
      const through = textOf(node, "through_table");
      if (through && draft.findTable(reading.qualified(textOf(node, "through_schema"), through))) return;

      const rivals = between.get(pairOf(from.table, to.table)) ?? [];
      const isOn = ({ reference }: ForeignKey) =>
        from.columns.length === 0 ||
        (fits(from, reference.from) && fits(to, reference.to)) ||
        (fits(to, reference.from) && fits(from, reference.to));
      const key = rivals.find((it) => it.name === textOf(node, "foreign_key")) ?? rivals.find(isOn);
      if (key && cardinality !== "many-to-many") {
        const known = references.get(key)!;
        references.set(key, {
          ...known,
          cardinality: known.cardinality ?? cardinality,
          note: known.note ?? note,
        });
      } else if (from.columns.length === 0 && cardinality !== "many-to-many") {
        const message = "These relationships are left out, since they name neither columns nor a foreign key";
        reading.losses.gather("no-columns", message, `"${name}"`);
      } else {
        const isReversed = cardinality === undefined && isUnique(from) && !isUnique(to);
        draft.addReference(
          { ...(isReversed ? { from: to, to: from } : { from, to }), cardinality, note },
          node.place,
        );
      }
    });

  for (const [{ node }, reference] of references) draft.addReference(reference, node.place);
}
