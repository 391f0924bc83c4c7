import type { Place } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Table } from "@/lib/schema/model";
import { nameOfKey, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { SchemaDraft } from "../exchange/draft";
import { groupedBy } from "../go/grouped";
import { TYPE_SETTING, type Edge } from "./contract";

type PlacedEdge = Edge & { readonly place: Place };

export const readEdge = (node: DataNode): PlacedEdge => ({
  from_entity: node.get("from_entity").requiredText(),
  from_field: node.get("from_field").requiredText(),
  to_entity: node.get("to_entity").requiredText(),
  to_field: node.get("to_field").requiredText(),
  type: node.get("type").text() || "foreign_key",
  place: node.place,
});

export function addEdges(
  draft: SchemaDraft,
  edges: readonly PlacedEdge[],
  names: ReadonlyMap<string, QualifiedName>,
) {
  const nameOf = (entity: string) => names.get(entity) ?? nameOfKey(entity);
  const alike = groupedBy(edges, (it) => JSON.stringify([it.from_entity, it.to_entity, it.type]));
  const keys = new Map(
    [...alike.values()].flatMap((group) =>
      foreignKeysOf(group, draft.findTable(nameOf(group[0]!.to_entity))).map((key) => [key[0]!, key]),
    ),
  );
  for (const edge of edges) {
    const key = keys.get(edge);
    if (!key) continue;
    const { from_entity, to_entity, type, place } = edge;
    draft.addReference(
      {
        from: { table: nameOf(from_entity), columns: key.map((it) => it.from_field) },
        to: { table: nameOf(to_entity), columns: key.map((it) => it.to_field) },
        inactive: flag(type === "inferred_ref"),
        settings: ["foreign_key", "inferred_ref"].includes(type) ? undefined : { [TYPE_SETTING]: type },
      },
      place,
    );
  }
}

/** A composite foreign key comes as an edge for each column. Those that together cover a key of the target are one. */
function foreignKeysOf(edges: readonly PlacedEdge[], target: Table | undefined): PlacedEdge[][] {
  const unique = target ? uniqueColumnLists([target.primaryKey, ...target.uniqueKeys], target.indexes) : [];
  const waiting = groupedBy(edges, (it) => it.to_field);
  const position = new Map(edges.map((edge, at) => [edge, at]));
  const keys: PlacedEdge[][] = [];
  for (const columns of unique.toSorted((a, b) => b.length - a.length)) {
    if (columns.every((column) => areUnique([column], unique))) continue;
    while (columns.every((column) => waiting.get(column)?.length)) {
      const key = [...new Set(columns)].map((column) => waiting.get(column)!.shift()!);
      keys.push(key.sort((a, b) => position.get(a)! - position.get(b)!));
    }
  }
  return [...keys, ...[...waiting.values()].flat().map((edge) => [edge])];
}
