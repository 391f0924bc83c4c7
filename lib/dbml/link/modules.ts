import { nameKey, type QualifiedName, qualifiedName } from "@/lib/schema/names";
import type { Block, Origin } from "../block";
import { addTo } from "../compact";
import type { ImportDraft, SymbolDraft, SymbolKind, UseDraft } from "../interpret/drafts";
import type { ImportNode, Name } from "../syntax/tree";
import { NOUNS, type Report } from "./report";

const slot = (kind: string, name: QualifiedName) => `${kind} ${nameKey(name)}`;

/** The file that `path` names from within `from`. The extension can be left out. */
export function resolvePath(from: string, path: string, files: ReadonlySet<string>): string | undefined {
  const parts = path.startsWith("/") ? [] : from.split("/").slice(0, -1);
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  const name = (from.startsWith("/") ? "/" : "") + parts.join("/");
  return [name, `${name}.dbml`].find((candidate) => files.has(candidate));
}

interface Visible {
  readonly draft: SymbolDraft;
  readonly name: QualifiedName;
  /** Where it was given that name, if not in its declaration. */
  readonly alias?: Origin<Name>;
}

/** What each file sees under which name, by `use` and `reuse`. */
export class Modules {
  /** The name that a file gives to something when it uses it with `as`. */
  readonly aliases = new Map<SymbolDraft, QualifiedName>();
  /** What each line of a `use` names. */
  readonly lines = new Map<ImportNode, SymbolDraft>();
  /** The names whose meaning can differ from file to file. Any other has one meaning in the whole project. */
  private readonly contested = new Set<string>();
  private readonly own = new Map<string, SymbolDraft[]>();
  private readonly reuses = new Map<string, UseDraft[]>();
  private readonly exported = new Map<string, Map<string, Visible>>();
  private readonly imported = new Map<string, { byName: Map<string, Visible>; whole: Set<string> }>();

  constructor(
    private readonly files: ReadonlySet<string>,
    symbols: readonly SymbolDraft[],
    uses: readonly UseDraft[],
    report: Report,
  ) {
    const names = new Set<string>();
    for (const draft of symbols) {
      addTo(this.own, draft.block.file, draft);
      (names.has(draft.name.name) ? this.contested : names).add(draft.name.name);
    }
    for (const use of uses) if (use.node.type === "reuse") addTo(this.reuses, use.block.file, use);
    for (const use of uses) this.import(use, report);
  }

  find(kind: SymbolKind, name: QualifiedName, file: string): Visible | undefined {
    if (!this.contested.has(name.name)) return undefined;
    const key = slot(kind, name);
    const { byName, whole = [] } = this.imported.get(file) ?? {};
    let found = this.exportsOf(file).get(key) ?? byName?.get(key);
    for (const other of whole) found ??= this.exportsOf(other).get(key);
    return found;
  }

  private import({ block, path, imports }: UseDraft, report: Report): void {
    const file = resolvePath(block.file, path.text, this.files);
    if (file === undefined) {
      const advice = report.suggest("file", `${path.text.replace(/^\.\/|\.dbml$/g, "")}.dbml`, this.files);
      return report.add(
        block,
        path,
        "unknown-file",
        `There is no file "${path.text}".${advice || " Add it to this one's folder or project."}`,
      );
    }
    if (!this.imported.has(block.file))
      this.imported.set(block.file, { byName: new Map(), whole: new Set() });
    const { byName, whole } = this.imported.get(block.file)!;
    if (imports === "all") return void whole.add(file);
    for (const line of imports) {
      const picked = this.pick(line, block, this.exportsOf(file));
      if (picked.length === 0)
        report.add(
          block,
          line.span,
          `unknown-${line.kind}`,
          `${NOUNS[line.kind]} "${line.key}" is not in ${file}.`,
        );
      for (const item of picked) {
        byName.set(slot(item.draft.kind, item.name), item);
        if (!line.node.alias) continue;
        this.aliases.set(item.draft, item.name);
        this.contested.add(item.name.name);
      }
    }
  }

  private exportsOf(file: string): Map<string, Visible> {
    const known = this.exported.get(file);
    if (known) return known;
    const visible = new Map<string, Visible>();
    const add = (item: Visible) => {
      const key = slot(item.draft.kind, item.name);
      if (!visible.has(key)) visible.set(key, item);
    };
    // It is recorded before it is full, so that files which reuse each other come to an end.
    this.exported.set(file, visible);
    const reached = new Set([file]);
    for (const name of reached) {
      for (const draft of this.own.get(name) ?? []) add({ draft, name: draft.name });
      for (const { block, path, imports } of this.reuses.get(name) ?? []) {
        const other = resolvePath(name, path.text, this.files);
        if (other === undefined) continue;
        if (imports === "all") reached.add(other);
        else for (const line of imports) this.pick(line, block, this.exportsOf(other)).forEach(add);
      }
    }
    return visible;
  }

  private pick(
    { kind, name, node }: ImportDraft,
    block: Block,
    offered: ReadonlyMap<string, Visible>,
  ): Visible[] {
    const alias = node.alias?.text;
    if (kind === "schema") {
      const { schema } = qualifiedName(name.name, "");
      return [...offered.values()]
        .filter((item) => item.name.schema === schema)
        .map((item) => ({ ...item, name: qualifiedName(alias ?? schema, item.name.name) }));
    }
    const item = offered.get(slot(kind, name));
    if (!item) return [];
    this.lines.set(node, item.draft);
    return [
      node.alias ? { ...item, name: { name: node.alias.text }, alias: { block, node: node.alias } } : item,
    ];
  }
}
