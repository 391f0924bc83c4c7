/** An association is written on one of its two classes or on both, and is one reference either way. */
import type { Place } from "@/lib/schema/diagnostics";
import { sameColumns } from "@/lib/schema/keys";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import type { XmlNode } from "@/lib/structured/xml";
import { groupedBy } from "../go/grouped";
import { readAction } from "../go/sql";
import type { FoundReference } from "../orm/assemble";
import { navigationsOf } from "./code-names";
import { codeName, isSet, settingsOf, unbracketed, unlessUsual, type LinqDocument } from "./document";
import type { MappedTable } from "./tables";

interface End {
  readonly owner: MappedTable;
  readonly columns: readonly string[];
}

interface Side {
  readonly node: XmlNode;
  readonly own: End;
  readonly other: End;
}

const keyOf = ({ table }: MappedTable) => table.primaryKey?.columns ?? [];
const isKey = ({ owner, columns }: End) => sameColumns(columns, keyOf(owner));
const endKey = ({ owner, columns }: End) => JSON.stringify([nameKey(owner.table), columns]);

/** Keys are lists of members, and the primary key where none is given. */
function endOf(owner: MappedTable, members = ""): End {
  const names = members.split(",").flatMap((it) => unbracketed(it.trim()).replace(/^@/, "") || []);
  const columns = names.map((it) => owner.columnsByMember.get(it) ?? it);
  return { owner, columns: columns.length > 0 ? columns : keyOf(owner) };
}

function sidesOf(tables: readonly MappedTable[], document: LinqDocument): Side[] {
  const byClass = new Map(tables.flatMap((it) => it.classes.map(({ name }) => [name, it] as const)));
  const all = tables.flatMap((owner) =>
    owner.classes.flatMap((it) => it.node.children("Association").map((node) => ({ owner, node }))),
  );
  const byName = groupedBy(all, ({ node }) => node.attributes.Name ?? "");
  return all.flatMap(({ owner, node }) => {
    const { Type, Name, ThisKey, OtherKey } = node.attributes;
    // A mapping file names no type, so only the other side tells.
    const target = Type
      ? byClass.get(codeName(Type) ?? "")
      : byName.get(Name ?? "")!.find((it) => Name && it.node !== node)?.owner;
    if (target) return { node, own: endOf(owner, ThisKey), other: endOf(target, OtherKey) };
    const fault = Type ? `no table has the class "${Type}"` : "it has no Type";
    return document.warn("unknown-table", `This association is left out: ${fault}.`, node.place) ?? [];
  });
}

function referenceOf(sides: readonly Side[]): FoundReference {
  const first = sides.find(({ node }) => isSet(node, "IsForeignKey")) ?? sides[0]!;
  const isChild = isSet(first.node, "IsForeignKey") || (isKey(first.other) && !isKey(first.own));
  const [child, parent] = isChild ? [first.own, first.other] : [first.other, first.own];
  const [up, down] = [child, parent].map((end) => sides.find(({ own }) => endKey(own) === endKey(end))?.node);
  const isSingle = down?.attributes.Cardinality === "One" || isKey(child);
  const [member, inverse] = navigationsOf(child.owner.table, parent.owner.table, isSingle);
  const rule = down?.attributes.DeleteRule ?? up?.attributes.DeleteRule;
  const onDelete = readAction(rule?.replace("_", " "));
  const name = unbracketed(first.node.attributes.Name ?? "");
  // The designer names an association after its classes, which is not the constraint's name.
  const isMadeUp = parent.owner.classes.some(
    (it) =>
      name.startsWith(`${it.name}_`) &&
      child.owner.classes.some((own) => /^\d*$/.test(name.replace(`${it.name}_${own.name}`, ""))),
  );
  const [from, to] = [child, parent].map(({ owner: { table }, columns }) => ({
    table: qualifiedName(table.schema, table.name),
    columns,
  }));
  return {
    name: isMadeUp ? undefined : name || undefined,
    from: from!,
    to: to!,
    cardinality: isSingle ? "one-to-one" : undefined,
    onDelete: onDelete === "no action" ? undefined : onDelete,
    settings: settingsOf({
      linq_member: unlessUsual(codeName(up?.attributes.Member), member),
      linq_inverse: unlessUsual(codeName(down?.attributes.Member), inverse),
    }),
  };
}

export function referencesOf(
  tables: readonly MappedTable[],
  document: LinqDocument,
): { reference: FoundReference; place: Place }[] {
  const pairs = groupedBy(sidesOf(tables, document), ({ own, other }) =>
    [own, other].map(endKey).sort().join(),
  );
  // Code gets a made-up name for a side that is missing, which must not take one that the file gives.
  const inTurn = [...pairs.values()].sort((a, b) => Number(a.length < 2) - Number(b.length < 2));
  return inTurn.map((sides) => ({ reference: referenceOf(sides), place: sides[0]!.node.place }));
}
