import { DETAILS } from "@/lib/diagram/scene-types";
import { WHOLE_DIAGRAM } from "@/lib/project/document";
import type { ElementId } from "@/lib/schema/elements";
import type { WorkspaceState } from "../state";

/** What the address bar holds, so that a link opens on what its sender saw. */
export type Address = Pick<WorkspaceState, "view" | "detail" | "selection">;

const KINDS = ["table", "reference", "enum", "group", "note"] as const;
/** More would make the address too long to send. */
const MOST_SELECTED = 20;

export function addressQuery({ view, detail, selection }: Address): string {
  const query = new URLSearchParams();
  if (view !== WHOLE_DIAGRAM) query.set("view", view);
  if (detail !== "all") query.set("detail", detail);
  for (const element of selection.length > MOST_SELECTED ? [] : selection) {
    if (element.kind === "column") query.append("table", element.table);
    if (element.kind !== "project" && element.kind !== "diagram-view")
      query.append(element.kind, element.key);
  }
  return query.size ? `?${query}` : "";
}

export function parseAddress(search: string): Address {
  const query = new URLSearchParams(search);
  const [table, column] = [query.get("table"), query.get("column")];
  const selection: ElementId[] =
    table !== null && column !== null
      ? [{ kind: "column", table, key: column }]
      : KINDS.flatMap((kind) => query.getAll(kind).map((key) => ({ kind, key })));
  const detail = DETAILS.find((level) => level === query.get("detail")) ?? "all";
  return { view: query.get("view") ?? WHOLE_DIAGRAM, detail, selection };
}
