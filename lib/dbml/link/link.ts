import { parseColumnType } from "@/lib/schema/column-type";
import type { Column, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import type { Block } from "../block";
import { addTo } from "../compact";
import type * as Drafts from "../interpret/drafts";
import { interpret } from "../interpret/interpret";
import { mentionOf } from "../interpret/names";
import type { Member } from "../syntax/tree";
import { annotate } from "./annotate";
import { linkDiagramViews, linkGroups } from "./diagram";
import { type LinkedReference, References } from "./references";
import { type PlacedProblem, Report } from "./report";
import { Scope } from "./scope";
import { type LinkedTable, linkTable, type TableInputs } from "./table";

/** The schema, with where each part of it is written. */
export interface Linked {
  readonly schema: Schema;
  /** Has the declarations of tables, partials, enums, groups, notes and diagram views. */
  readonly scope: Scope;
  /** By `nameKey`. */
  readonly tables: ReadonlyMap<string, LinkedTable>;
  /** In the order of `schema.references`. */
  readonly references: readonly LinkedReference[];
  /** Takes the line of a `Ref`, or a column's `ref:` setting. */
  referenceWrittenAt(node: Member): LinkedReference | undefined;
  readonly project?: Drafts.ProjectDraft;
  readonly problems: readonly PlacedProblem[];
}

type Additions = Map<Drafts.SymbolDraft, (Drafts.RecordsDraft | Drafts.MetadataDraft)[]>;

const NONE: readonly never[] = [];
const linkedBefore = new WeakMap<Drafts.TableDraft, { inputs: TableInputs; linked: LinkedTable }>();

function sortDrafts(blocks: readonly Block[]) {
  const symbols: Drafts.SymbolDraft[] = [];
  const uses: Drafts.UseDraft[] = [];
  const additions: (Drafts.RecordsDraft | Drafts.MetadataDraft)[] = [];
  const projects: Drafts.ProjectDraft[] = [];
  const objects: Drafts.ObjectDraft[] = [];
  const linking: (Drafts.TableDraft | Drafts.LinkDraft)[] = [];
  for (const block of blocks)
    for (const draft of interpret(block).drafts) {
      if (draft.kind === "table" || draft.kind === "link") linking.push(draft);
      if (draft.kind === "use") uses.push(draft);
      else if (draft.kind === "records" || draft.kind === "metadata") additions.push(draft);
      else if (draft.kind === "project") projects.push(draft);
      else if (draft.kind === "object") objects.push(draft);
      else if (draft.kind !== "link") symbols.push(draft);
    }
  return { symbols, uses, additions, projects, objects, linking };
}

/** A type that names an enum by a second name gets the enum's name in the model. */
function retype({ column, node, block }: Drafts.ColumnDraft, scope: Scope): Column {
  const mention = mentionOf(node.type!.path.parts);
  const draft = scope.find("enum", mention, block.file);
  if (!draft || scope.keyOf(draft) === mention.key) return column;
  return { ...column, type: parseColumnType(nameKey(scope.nameOf(draft)) + node.type!.suffix) };
}

function linkTables(scope: Scope, additions: Additions, report: Report): Map<string, LinkedTable> {
  const tables = new Map<string, LinkedTable>();
  for (const [key, draft] of scope.all("table")) {
    const inputs: TableInputs = {
      name: scope.nameOf(draft),
      partials:
        draft.injections.length === 0
          ? NONE
          : draft.injections.map((mention) => scope.require("partial", mention, draft.block)),
      additions: additions.get(draft) ?? NONE,
      retype: scope.hasSecondNames ? (column) => retype(column, scope) : undefined,
    };
    let known = linkedBefore.get(draft);
    if (
      known?.inputs.name !== inputs.name ||
      (inputs.retype ?? known.inputs.retype) ||
      !sameItems(known.inputs.partials, inputs.partials) ||
      !sameItems(known.inputs.additions, inputs.additions)
    ) {
      known = { inputs, linked: linkTable(draft, inputs) };
      linkedBefore.set(draft, known);
    }
    tables.set(key, known.linked);
    for (const problem of known.linked.problems) report.problems.push(problem);
  }
  return tables;
}

function annotateReferences(
  references: LinkedReference[],
  blocks: readonly Drafts.MetadataDraft[],
  report: Report,
) {
  if (blocks.length === 0) return;
  const byName = new Map<string | undefined, Drafts.MetadataDraft[]>();
  const names = new Set(references.flatMap(({ reference }) => reference.name ?? []));
  for (const draft of blocks) {
    if (names.has(draft.target.name.name)) addTo(byName, draft.target.name.name, draft);
    else report.missing(draft.block, "reference", draft.target, names);
  }
  references.forEach((linked, at) => {
    references[at] = { ...linked, reference: annotate(linked.reference, byName.get(linked.reference.name)) };
  });
}

/** Joins the blocks of all files into one schema. A table or reference whose inputs are unchanged is not built again. */
export function link(files: ReadonlySet<string>, blocks: readonly Block[]): Linked {
  const report = new Report();
  const drafts = sortDrafts(blocks);
  const scope = new Scope(files, drafts.symbols, drafts.uses, report);

  const additions: Additions = new Map();
  const aboutReferences: Drafts.MetadataDraft[] = [];
  for (const draft of drafts.additions) {
    const kind = draft.kind === "records" || draft.targetKind === "column" ? "table" : draft.targetKind;
    if (kind === "reference") aboutReferences.push(draft as Drafts.MetadataDraft);
    else {
      const target = scope.require(kind, draft.kind === "records" ? draft.table! : draft.target, draft.block);
      if (target) addTo(additions, target, draft);
    }
  }
  const metadataOf = (draft: Drafts.SymbolDraft) =>
    additions.get(draft)?.filter((item) => item.kind === "metadata");

  const tables = linkTables(scope, additions, report);
  const references = new References(scope, tables, report);
  for (const draft of drafts.linking) {
    const owner = draft.kind === "link" ? undefined : tables.get(scope.keyOf(draft));
    if (draft.kind === "link") references.add(draft);
    else if (owner?.draft === draft) for (const inline of owner.links) references.add(inline, owner);
  }
  annotateReferences(references.list, aboutReferences, report);

  const [project, ...others] = drafts.projects;
  for (const { block, node } of others)
    if (block.file === project!.block.file)
      report.add(block, node.keyword, "duplicate-project", "A file can have only one Project. Join the two.");

  const objects = <List extends Drafts.ObjectDraft["list"]>(list: List) =>
    drafts.objects
      .filter((draft) => draft.list === list)
      .map((draft) => draft.value) as unknown as Schema[List];
  const named = <Value extends object>(draft: Drafts.SymbolDraft, value: Value & { schema?: string }) => {
    const { schema: _, ...rest } = value;
    return scope.keyOf(draft) === draft.key ? value : ({ ...rest, ...scope.nameOf(draft) } as Value);
  };
  const schema: Schema = {
    ...project?.value,
    namespaces: objects("namespaces"),
    tables: Array.from(tables.values(), ({ table }) => table),
    references: references.list.map(({ reference }) => reference),
    enums: Array.from(scope.all("enum").values(), (draft) => named(draft, draft.value)),
    domains: objects("domains"),
    sequences: objects("sequences"),
    views: objects("views"),
    sqlObjects: objects("sqlObjects"),
    groups: Array.from(linkGroups(scope, report), ([draft, group]) => annotate(group, metadataOf(draft))),
    stickyNotes: Array.from(scope.all("note").values(), (draft) =>
      annotate(named(draft, draft.value), metadataOf(draft)),
    ),
    diagramViews: linkDiagramViews(scope, report),
  };
  return {
    schema,
    scope,
    tables,
    references: references.list,
    referenceWrittenAt: (node) => references.writtenAt(node),
    project,
    problems: report.problems,
  };
}
