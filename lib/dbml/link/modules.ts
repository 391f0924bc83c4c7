import { nameKey, type QualifiedName, qualifiedName } from "@/lib/schema/names";
import type { Block, Origin } from "../block";
import { addTo } from "../compact";
import type { ImportDraft, SymbolDraft, SymbolKind, UseDraft } from "../interpret/drafts";
import { didYouMean } from "../suggest";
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
  private readonly own = new Map<string, SymbolDraft[]>();
  private readonly uses = new Map<string, UseDraft[]>();
  private readonly exported = new Map<string, Map<string, Visible>>();
  private readonly imported = new Map<string, Map<string, Visible>>();

  constructor(
    private readonly files: ReadonlySet<string>,
    symbols: readonly SymbolDraft[],
    uses: readonly UseDraft[],
    report: Report,
  ) {
    for (const draft of symbols) addTo(this.own, draft.block.file, draft);
    for (const use of uses) addTo(this.uses, use.block.file, use);
    for (const use of uses) {
      const { file } = use.block;
      if (!this.imported.has(file)) this.imported.set(file, new Map());
      for (const item of this.bring(use, report))
        this.imported.get(file)!.set(slot(item.draft.kind, item.name), item);
    }
  }

  find(kind: SymbolKind, name: QualifiedName, file: string): Visible | undefined {
    const key = slot(kind, name);
    return this.exportsOf(file).get(key) ?? this.imported.get(file)?.get(key);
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
    for (const draft of this.own.get(file) ?? []) add({ draft, name: draft.name });
    for (const use of this.uses.get(file) ?? []) if (use.node.type === "reuse") this.bring(use).forEach(add);
    return visible;
  }

  private bring({ block, path, imports }: UseDraft, report?: Report): Visible[] {
    const file = resolvePath(block.file, path.text, this.files);
    if (file === undefined) {
      const advice = report && didYouMean(`${path.text.replace(/^\.\/|\.dbml$/g, "")}.dbml`, this.files);
      report?.add(
        block,
        path,
        "unknown-file",
        `There is no file "${path.text}".${advice || " Add it beside this one."}`,
      );
      return [];
    }
    const offered = this.exportsOf(file);
    if (imports === "all") return [...offered.values()];
    return imports.flatMap((line) => {
      const picked = this.pick(line, block, offered);
      if (picked.length === 0)
        report?.add(
          block,
          line.span,
          `unknown-${line.kind}`,
          `${NOUNS[line.kind]} "${line.key}" is not in ${file}.`,
        );
      if (line.node.alias) for (const { draft, name } of picked) this.aliases.set(draft, name);
      return picked;
    });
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
