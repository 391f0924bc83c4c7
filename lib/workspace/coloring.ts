import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { ElementId } from "@/lib/schema/elements";

/** The edits that give those of the elements that can have a colour this one, or with `null` none. */
export function colorEdits(elements: readonly ElementId[], color: string | null): SchemaEdit[] {
  return elements.flatMap((element): SchemaEdit[] => {
    switch (element.kind) {
      case "table":
        return [{ kind: "update-table", table: element.key, changes: { color } }];
      case "group":
        return [{ kind: "update-group", group: element.key, changes: { color } }];
      case "reference":
        return [{ kind: "update-reference", reference: element.key, changes: { color } }];
      case "note":
        return [{ kind: "update-note", note: element.key, color }];
      default:
        return [];
    }
  });
}
