import type { Place } from "@/lib/schema/diagnostics";
import { flag } from "@/lib/schema/fields";
import { nameOfKey, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { SchemaDraft } from "../exchange/draft";
import { TYPE_SETTING, type Edge } from "./contract";
import { foreignKeysOf } from "./foreign-keys";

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
  const keys = foreignKeysOf(edges, (entity) => draft.findTable(nameOf(entity)));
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
