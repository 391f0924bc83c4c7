/** The parts of a project that the dialog offers, for code and pictures alike. */
import { tablesInScope, type Scope } from "@/lib/formats/scope";
import { findReference } from "@/lib/schema/lookup";
import { DEFAULT_SCHEMA, nameKey } from "@/lib/schema/names";
import { neighbours } from "@/lib/schema/reference-graph";
import { selected, selectedTables } from "@/lib/workspace/selection";
import type { WorkspaceState } from "@/lib/workspace/state";

export type Part = "whole" | "focus" | "selection" | `${"view" | "group" | "schema"}:${string}`;

export interface ExportScope {
  readonly part: Part;
  readonly withNeighbours: boolean;
}

export const nameOfPart = (part: Part) => part.slice(part.indexOf(":") + 1);

export const shownPart = ({ focus, view }: WorkspaceState): Part =>
  focus ? "focus" : view ? `view:${view}` : "whole";

/** A reference stands for both its tables, and a group for its members. */
function tablesInSelection(state: WorkspaceState): string[] {
  const others = selected(state).flatMap(({ kind, ...element }) => {
    const key = "key" in element ? element.key : "";
    if (kind === "group") return state.schema.groups.find(({ name }) => name === key)?.tables ?? [];
    const reference = kind === "reference" && findReference(state.schema, key);
    return reference ? [reference.from.table, reference.to.table] : [];
  });
  return [...selectedTables(state), ...others.map(nameKey)];
}

export function partsOf(state: WorkspaceState): { value: Part; label: string }[] {
  const { tables, groups, diagramViews } = state.schema;
  const named = (kind: "view" | "group" | "schema", label: string, names: Iterable<string>) =>
    [...new Set(names)]
      .filter(Boolean)
      .map((name) => ({ value: `${kind}:${name}` as const, label: `${label}: ${name}` }));
  const schemas = new Set(tables.map(({ schema = DEFAULT_SCHEMA }) => schema));
  const hasSelection =
    tablesInSelection(state).length > 0 || selected(state).some(({ kind }) => kind === "note");
  return [
    { value: "whole", label: "The whole project" },
    ...(hasSelection ? [{ value: "selection" as const, label: "The selection" }] : []),
    ...(state.focus ? [{ value: "focus" as const, label: "The tables in focus" }] : []),
    ...named(
      "view",
      "View",
      diagramViews.map(({ name }) => name),
    ),
    ...named(
      "group",
      "Group",
      groups.map(({ name }) => name),
    ),
    ...named("schema", "Schema", schemas.size > 1 ? schemas : []),
  ];
}

function scopeOf(state: WorkspaceState, part: Part): Scope {
  const { schema, focus } = state;
  if (part === "whole") return {};
  if (part === "selection") return { tables: tablesInSelection(state) };
  if (part === "focus") return focus ? { tables: [...neighbours(schema, focus.tables, focus.depth)] } : {};
  const name = nameOfPart(part);
  return part.startsWith("view:")
    ? { view: name }
    : part.startsWith("group:")
      ? { groups: [name] }
      : { schemas: [name] };
}

/** The keys of the tables, or undefined for the whole project. */
export function tablesOf(state: WorkspaceState, { part, withNeighbours }: ExportScope): string[] | undefined {
  const keys = tablesInScope(state.schema, scopeOf(state, part));
  return keys && [...neighbours(state.schema, keys, Number(withNeighbours))];
}
