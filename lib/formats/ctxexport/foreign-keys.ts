import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Table } from "@/lib/schema/model";
import { groupedBy } from "../go/grouped";
import type { Edge } from "./contract";

/** The foreign keys that edges stand for, each under its first edge. */
export function foreignKeysOf<Item extends Edge>(
  edges: readonly Item[],
  tableOf: (entity: string) => Table | undefined,
): Map<Item, Item[]> {
  const alike = groupedBy(edges, (it) => JSON.stringify([it.from_entity, it.to_entity, it.type]));
  const keys = [...alike.values()].flatMap((group) => coveringKeys(group, tableOf(group[0]!.to_entity)));
  return new Map(keys.map((key) => [key[0]!, key]));
}

/** A composite foreign key comes as an edge for each column. Those that together cover a key of the target are one. */
function coveringKeys<Item extends Edge>(edges: readonly Item[], target: Table | undefined): Item[][] {
  const unique = target ? uniqueColumnLists([target.primaryKey, ...target.uniqueKeys], target.indexes) : [];
  const waiting = groupedBy(edges, (it) => it.to_field);
  const position = new Map(edges.map((edge, at) => [edge, at]));
  const keys: Item[][] = [];
  for (const columns of unique.toSorted((a, b) => b.length - a.length)) {
    if (columns.every((column) => areUnique([column], unique))) continue;
    while (columns.every((column) => waiting.get(column)?.length)) {
      const key = [...new Set(columns)].map((column) => waiting.get(column)!.shift()!);
      keys.push(key.sort((a, b) => position.get(a)! - position.get(b)!));
    }
  }
  return [...keys, ...[...waiting.values()].flat().map((edge) => [edge])];
}
