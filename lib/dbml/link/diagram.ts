/** What only the diagram shows: groups and views. */
import type { DiagramView, TableGroup } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, type QualifiedName } from "@/lib/schema/names";
import type { DiagramViewDraft, Listed, Mention, SymbolDraft } from "../interpret/drafts";
import type { Report } from "./report";
import type { Scope } from "./scope";

export function linkGroups(scope: Scope, report: Report): Map<SymbolDraft, TableGroup> {
  const homes = new Map<SymbolDraft, string>();
  const groups = new Map<SymbolDraft, TableGroup>();
  for (const draft of scope.all("group").values()) {
    const { name } = scope.nameOf(draft);
    const tables = draft.tables.flatMap((mention) => {
      const table = scope.require("table", mention, draft.block);
      if (!table) return [];
      if (homes.has(table) && !mention.hidden) {
        const message = `Table "${mention.key}" is already in group "${homes.get(table)}".`;
        report.add(draft.block, mention.span, "duplicate-member", message);
        return [];
      }
      if (!mention.hidden) homes.set(table, name);
      return [scope.nameOf(table)];
    });
    groups.set(draft, { ...draft.value, name, tables });
  }
  return groups;
}

export function linkDiagramViews(scope: Scope, report: Report): DiagramView[] {
  const drafts = [...scope.all("diagram-view").values()];
  if (drafts.length === 0) return [];
  const schemas = new Set([DEFAULT_SCHEMA]);
  for (const draft of [...scope.all("table").values(), ...scope.all("enum").values()])
    schemas.add(scope.nameOf(draft).schema ?? DEFAULT_SCHEMA);

  return drafts.map(({ name, block, lists }) => {
    const list = <Item>(
      key: keyof DiagramViewDraft["lists"],
      resolve: (mention: Listed) => Item | undefined,
    ) => {
      const mentions = lists[key];
      return mentions === "all" ? mentions : mentions.map(resolve).filter((item) => item !== undefined);
    };
    const named = (kind: "table" | "group" | "note", mention: Mention): QualifiedName | undefined => {
      const draft = scope.require(kind, mention, block);
      return draft && scope.nameOf(draft);
    };
    return {
      name: name.name,
      tables: list("tables", (mention) => named("table", mention)),
      groups: list("tablegroups", (mention) => named("group", mention)?.name),
      schemas: list("schemas", (mention) =>
        schemas.has(mention.name.name) || mention.hidden
          ? mention.name.name
          : report.missing(block, "schema", mention, schemas),
      ),
      stickyNotes: list("notes", (mention) => named("note", mention)?.name),
    };
  });
}
