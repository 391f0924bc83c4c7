import type { ElementId } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import type { Block, Origin } from "../block";
import { IMPORT_KINDS, METADATA_TARGETS } from "../interpret/declarations";
import type { SymbolDraft, SymbolKind } from "../interpret/drafts";
import { interpret } from "../interpret/interpret";
import { mentionOf } from "../interpret/names";
import {
  type Declaration,
  type Member,
  membersOf,
  type Name,
  type Path,
  type Setting,
  settingsOf,
  type Value,
} from "../syntax/tree";
import type { TextRange } from "../text-edit";
import type { Linked } from "./link";

/** One name in the text. The range is that of the name alone, with its quotes and without its schema. */
export interface Occurrence extends TextRange {
  /** `alias` is a second name, given with `as`. */
  readonly kind: SymbolKind | "column" | "enum-value" | "schema" | "alias" | "reference";
  readonly role: "declaration" | "mention";
  readonly name: Name;
  /** The range with the schema before the name, if there is one. */
  readonly qualified: TextRange;
  /** The name in the declaration. Absent for a schema, which has none, and for a name that does not resolve. */
  readonly target?: Origin<Name>;
  /** What it stands for in the schema. Absent for a partial and inside one, a schema and an enum's value. */
  readonly element?: ElementId;
  /** For a column or an enum's value, the table, partial or enum in which it was looked up. */
  readonly owner?: SymbolDraft;
  readonly block: Block;
  /** The nodes around it, from the top-level declaration inwards. A setting is the last, if it is in one. */
  readonly nodes: readonly [Declaration, ...Member[]];
}

type Nodes = Occurrence["nodes"];
type Fields = Pick<Occurrence, "target" | "element" | "owner">;

const DECLARES: Readonly<Record<string, SymbolKind>> = {
  table: "table",
  tablepartial: "partial",
  enum: "enum",
  tablegroup: "group",
  note: "note",
  diagramview: "diagram-view",
};
const LISTS: Readonly<Record<string, SymbolKind>> = {
  tablegroup: "table",
  tables: "table",
  tablegroups: "group",
  notes: "note",
};
const COLUMN_SETTINGS = new Set(["include", "column", "delete_columns"]);
const TABLE_SETTINGS = new Set(["partition_of", "inherits", "on"]);

const pathsIn = (value: Value | undefined): Path[] =>
  value?.kind === "list" ? value.items.flatMap(pathsIn) : value?.kind === "path" ? [value] : [];

export function findOccurrences(linked: Linked, block: Block): Occurrence[] {
  const finder = new Finder(linked, block);
  for (const declaration of block.syntax.declarations) finder.declaration(declaration);
  return finder.found.sort((a, b) => a.start - b.start);
}

class Finder {
  readonly found: Occurrence[] = [];

  constructor(
    private readonly linked: Linked,
    private readonly block: Block,
  ) {}

  declaration(node: Declaration): void {
    const nodes: Nodes = [node];
    const parts = node.name?.parts;
    const kind = DECLARES[node.type];
    let self = interpret(this.block).drafts.find(
      (draft): draft is SymbolDraft => draft.node === node && "key" in draft,
    );
    if (kind && parts) {
      // While the block is broken, its last good shape is what the mentions resolve to.
      const shown = this.linked.scope.find(kind, mentionOf(parts), this.block.file);
      if (shown?.block.stale) self = shown;
      const element = self && this.elementOf(self);
      this.qualified(kind, "declaration", parts, nodes, { element, target: this.own(parts.at(-1)!) });
      if (node.alias)
        this.add("alias", "declaration", node.alias, nodes, { element, target: this.own(node.alias) });
    } else if (node.type === "records" && parts) self = this.symbol("table", parts, nodes);
    else if (node.type === "metadata" && node.name) this.metadata(node, node.name);
    else if (node.type === "ref" && parts) this.reference("declaration", parts.at(-1)!, nodes);
    else if (node.type === "schema" && parts) this.add("schema", "declaration", parts[0]!, nodes, {});
    this.contents(node, nodes, self);
  }

  private contents(node: Declaration, nodes: Nodes, self?: SymbolDraft): void {
    for (const setting of settingsOf(node)) this.setting(setting, nodes, self);
    for (const name of node.columns?.names ?? []) this.column(self, name, nodes);
    for (const member of node.members) this.member(member, node.type, [...nodes, member], self);
  }

  private member(member: Member, within: string, nodes: Nodes, self?: SymbolDraft): void {
    if (member.kind === "declaration") return this.contents(member, nodes, self);
    if (member.kind === "injection") this.symbol("partial", [member.name], nodes);
    else if (member.kind === "row") for (const value of member.values) this.enumValue(value, nodes);
    else if (member.kind === "import") {
      const kind = IMPORT_KINDS.get(member.target.text.toLowerCase());
      if (kind === "schema") this.add(kind, "mention", member.path.parts[0]!, nodes, {});
      else if (kind) {
        const draft = this.linked.scope.importedBy(member);
        this.mention(kind, member.path.parts, nodes, draft);
        const fields = {
          element: draft && this.elementOf(draft),
          target: member.alias && this.own(member.alias),
        };
        if (member.alias) this.add("alias", "declaration", member.alias, nodes, fields);
      }
    } else if (member.kind === "column") {
      const element = self && this.columnElement(self, member.name.text);
      this.add("column", "declaration", member.name, nodes, {
        element,
        owner: self,
        target: this.own(member.name),
      });
      const type = member.type && this.find("enum", member.type.path.parts);
      if (type) this.mention("enum", member.type!.path.parts, nodes, type);
    } else if (member.kind === "index" && nodes[0].type !== "view") {
      for (const { value } of member.parts) if (!("kind" in value)) this.column(self, value, nodes);
    } else if (member.kind === "entry" && member.path) {
      const { parts } = member.path;
      if (within === "enum")
        this.add("enum-value", "declaration", parts[0]!, nodes, { owner: self, target: this.own(parts[0]!) });
      else if (within === "schemas") this.add("schema", "mention", parts[0]!, nodes, {});
      else if (LISTS[within]) this.symbol(LISTS[within], parts, nodes);
    } else if (member.kind === "link") {
      const ends = [member.left, member.right].map(
        (path) => path && (within === "dep" ? this.dependency(path, nodes) : this.end(path, nodes)),
      );
      self = /^\??[<-]\??$/.test(member.operator?.text ?? "") ? ends[1] : ends[0];
    }
    if ("settings" in member && nodes[0].type !== "view")
      for (const setting of settingsOf(member)) this.setting(setting, nodes, self);
  }

  private setting(setting: Setting, outer: Nodes, self?: SymbolDraft): void {
    const { key, value } = setting;
    const nodes: Nodes = [...outer, setting];
    if (value?.kind === "pointer") {
      if (outer.at(-1)!.kind === "column") this.end(value.target, nodes, self);
      else this.dependency(value.target, nodes);
    } else if (key === "default") this.enumValue(value, nodes);
    else if (setting.hidden || value?.kind === "list" || !pathsIn(value)[0]?.parts[0]!.quoted)
      for (const path of pathsIn(value)) {
        if (COLUMN_SETTINGS.has(key)) this.column(self, path.parts[0]!, nodes);
        else if (TABLE_SETTINGS.has(key)) this.symbol("table", path.parts, nodes);
        else if (key === "owned_by") this.end(path, nodes);
      }
  }

  private metadata(node: Declaration, path: Path): void {
    const kind = METADATA_TARGETS.get(node.target!.text.toLowerCase());
    if (kind === "column") this.end(path, [node]);
    else if (kind === "reference") this.reference("mention", path.parts.at(-1)!, [node]);
    else if (kind) this.symbol(kind, path.parts, [node]);
  }

  /** `table.column`, `table.(a, b)`, or a column of `self`. Returns the table. */
  private end({ parts, tuple }: Path, nodes: Nodes, self?: SymbolDraft): SymbolDraft | undefined {
    const named = tuple ? parts : parts.slice(0, -1);
    const isSelf =
      self?.kind === "partial" &&
      named.length > 0 &&
      mentionOf(named).key === self.key &&
      !this.find("table", named);
    const table = named.length === 0 ? self : this.symbol(isSelf ? "partial" : "table", named, nodes);
    for (const name of tuple?.names ?? parts.slice(-1)) this.column(table, name, nodes);
    return table;
  }

  /** An end of a `Dep` is a table or a column. */
  private dependency(path: Path, nodes: Nodes): SymbolDraft | undefined {
    const isTable = !path.tuple && (path.parts.length === 1 || this.find("table", path.parts));
    return isTable ? this.symbol("table", path.parts, nodes) : this.end(path, nodes);
  }

  private enumValue(value: Value | undefined, nodes: Nodes): void {
    if (value?.kind !== "path" || value.parts.length < 2) return;
    const name = value.parts.at(-1)!;
    const owner = this.symbol("enum", value.parts.slice(0, -1), nodes);
    const entry =
      owner && membersOf(owner.node, "entry").find(({ path }) => path?.parts[0]!.text === name.text);
    this.add("enum-value", "mention", name, nodes, {
      owner,
      target: entry && { block: owner.block, node: entry.path!.parts[0]! },
    });
  }

  private column(owner: SymbolDraft | undefined, name: Name, nodes: Nodes): void {
    const draft =
      owner?.kind === "partial"
        ? owner.members.find((member) => member.kind === "column" && member.column.name === name.text)
        : owner && this.linked.tables.get(this.linked.scope.keyOf(owner))?.columns.get(name.text);
    const target = draft?.kind === "column" ? { block: draft.block, node: draft.node.name } : undefined;
    this.add("column", "mention", name, nodes, {
      owner,
      target,
      element: owner && this.columnElement(owner, name.text),
    });
  }

  private reference(role: Occurrence["role"], name: Name, nodes: Nodes): void {
    const line =
      role === "declaration" ? nodes[0].members.find((member) => member.kind === "link") : undefined;
    const linked = line
      ? this.linked.referenceWrittenAt(line)
      : this.linked.references.find(({ reference }) => reference.name === name.text);
    const origin = linked?.origins.find(({ parent }) => parent.kind === "declaration" && parent.name);
    const named = origin && { block: origin.block, node: (origin.parent as Declaration).name!.parts.at(-1)! };
    const element = linked && { kind: "reference" as const, key: linked.key };
    this.add("reference", role, name, nodes, {
      element,
      target: role === "declaration" ? this.own(name) : named,
    });
  }

  private find(kind: SymbolKind, parts: readonly Name[]): SymbolDraft | undefined {
    return this.linked.scope.find(kind, mentionOf(parts), this.block.file);
  }

  private symbol(kind: SymbolKind, parts: readonly Name[], nodes: Nodes): SymbolDraft | undefined {
    const draft = this.find(kind, parts);
    this.mention(kind, parts, nodes, draft);
    return draft;
  }

  private mention(kind: SymbolKind, parts: readonly Name[], nodes: Nodes, draft?: SymbolDraft): void {
    if (!draft) return this.qualified(kind, "mention", parts, nodes, {});
    const { name } = mentionOf(parts);
    const isAlias =
      name.name !== draft.name.name || (name.schema === undefined && nameKey(name) !== draft.key);
    const alias = isAlias ? this.linked.scope.aliasOf(draft, name.name, this.block.file) : undefined;
    const target = alias ?? { block: draft.block, node: draft.node.name!.parts.at(-1)! };
    this.qualified(alias ? "alias" : kind, "mention", parts, nodes, {
      target,
      element: this.elementOf(draft),
    });
  }

  private elementOf(draft: SymbolDraft): ElementId | undefined {
    const { scope } = this.linked;
    if (draft.kind === "partial" || scope.all(draft.kind).get(scope.keyOf(draft)) !== draft) return undefined;
    const isQualified = draft.kind === "table" || draft.kind === "enum";
    return { kind: draft.kind, key: isQualified ? scope.keyOf(draft) : scope.nameOf(draft).name };
  }

  private columnElement(owner: SymbolDraft, key: string): ElementId | undefined {
    const table = this.linked.tables.get(this.linked.scope.keyOf(owner));
    return table?.draft === owner && table.columns.has(key)
      ? { kind: "column", table: table.key, key }
      : undefined;
  }

  private own(node: Name): Origin<Name> {
    return { block: this.block, node };
  }

  private qualified(
    kind: Occurrence["kind"],
    role: Occurrence["role"],
    parts: readonly Name[],
    nodes: Nodes,
    fields: Fields,
  ) {
    if (parts.length > 1) this.add("schema", "mention", parts[0]!, nodes, {});
    this.add(kind, role, parts.at(-1)!, nodes, fields, parts[0]!.start);
  }

  private add(
    kind: Occurrence["kind"],
    role: Occurrence["role"],
    name: Name,
    nodes: Nodes,
    fields: Fields,
    start = name.start,
  ) {
    const { block } = this;
    const qualified = block.rangeOf({ start, end: name.end });
    this.found.push({ kind, role, name, ...block.rangeOf(name), qualified, block, nodes, ...fields });
  }
}
