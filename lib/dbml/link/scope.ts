import { nameKey, type QualifiedName } from "@/lib/schema/names";
import type { Block, Origin } from "../block";
import type { Mention, SymbolDraft, SymbolKind, UseDraft } from "../interpret/drafts";
import type { ImportNode, Name } from "../syntax/tree";
import { Modules } from "./modules";
import { NOUNS, type Report } from "./report";

export type SymbolOf<Kind extends SymbolKind> = SymbolDraft & { readonly kind: Kind };

const byKind = (): Record<SymbolKind, Map<string, SymbolDraft>> => ({
  table: new Map(),
  partial: new Map(),
  enum: new Map(),
  group: new Map(),
  note: new Map(),
  "diagram-view": new Map(),
});

/** Looks names up: first among what the file declares and uses, and then in the whole project. */
export class Scope {
  /** The blocks that declare a name which another declares too. */
  readonly clashes = new Set<Block>();
  /** Something goes by a second name, other than a table by its alias. */
  readonly hasSecondNames: boolean;
  private readonly declared = byKind();
  private readonly aliases = byKind();
  private readonly renamed = new Map<SymbolDraft, QualifiedName>();
  private readonly modules?: Modules;

  constructor(
    files: ReadonlySet<string>,
    symbols: readonly SymbolDraft[],
    uses: readonly UseDraft[],
    private readonly report: Report,
  ) {
    if (uses.length > 0) this.modules = new Modules(files, symbols, uses, report);
    if (this.modules?.aliases.size) this.renameNamesakes(symbols, this.modules.aliases);
    for (const draft of symbols) this.declare(draft);
    for (const draft of symbols) if (draft.alias !== undefined) this.declareAlias(draft, draft.alias);
    this.hasSecondNames = this.aliases.enum.size > 0 || Boolean(this.modules?.aliases.size);
  }

  get hasModules(): boolean {
    return this.modules !== undefined;
  }

  /** By their keys in the model, in the order of the text. */
  all<Kind extends SymbolKind>(kind: Kind): ReadonlyMap<string, SymbolOf<Kind>> {
    return this.declared[kind] as Map<string, SymbolOf<Kind>>;
  }

  find<Kind extends SymbolKind>(kind: Kind, { name, key }: Omit<Mention, "span">, file: string) {
    const draft =
      this.modules?.find(kind, name, file)?.draft ??
      this.declared[kind].get(key) ??
      this.aliases[kind].get(key);
    return draft as SymbolOf<Kind> | undefined;
  }

  /** Like {@link find}, and reports a name that is missing. */
  require<Kind extends SymbolKind>(kind: Kind, mention: Mention, block: Block): SymbolOf<Kind> | undefined {
    return (
      this.find(kind, mention, block.file) ??
      this.report.missing(block, kind, mention, this.declared[kind].keys())
    );
  }

  importedBy(line: ImportNode): SymbolDraft | undefined {
    return this.modules?.lines.get(line);
  }

  /** Where `draft` was given the second name `name`, as `file` sees it. */
  aliasOf(draft: SymbolDraft, name: string, file: string): Origin<Name> | undefined {
    if (draft.alias === name) return { block: draft.block, node: draft.node.alias! };
    return this.modules?.find(draft.kind, { name }, file)?.alias;
  }

  /** Its name in the model. */
  nameOf(draft: SymbolDraft): QualifiedName {
    return (this.renamed.size > 0 && this.renamed.get(draft)) || draft.name;
  }

  keyOf(draft: SymbolDraft): string {
    const name = this.nameOf(draft);
    return name === draft.name ? draft.key : nameKey(name);
  }

  /** Where two files declare one name, the alias under which each is used tells them apart. */
  private renameNamesakes(
    symbols: readonly SymbolDraft[],
    aliases: ReadonlyMap<SymbolDraft, QualifiedName>,
  ): void {
    const counts = new Map<string, number>();
    for (const { kind, key } of symbols) counts.set(kind + key, (counts.get(kind + key) ?? 0) + 1);
    for (const [draft, alias] of aliases)
      if (counts.get(draft.kind + draft.key)! > 1) this.renamed.set(draft, alias);
  }

  private declare(draft: SymbolDraft): void {
    const key = this.keyOf(draft);
    const first = this.declared[draft.kind].get(key);
    if (!first) return void this.declared[draft.kind].set(key, draft);
    const elsewhere = first.block.file !== draft.block.file;
    // A partial is not in the model, so each module can have its own.
    if (draft.kind === "partial" && elsewhere && this.modules) return;
    this.clashes.add(first.block).add(draft.block);
    if (first.block.stale) return void this.declared[draft.kind].set(key, draft);
    const message = `${NOUNS[draft.kind]} "${key}" is already declared${elsewhere ? ` in ${first.block.file}` : ""}.`;
    this.report.add(draft.block, draft.node.name!, "duplicate-name", `${message} Rename one of the two.`);
  }

  private declareAlias(draft: SymbolDraft, alias: string): void {
    const key = nameKey({ name: alias });
    const holder = this.declared[draft.kind].get(key) ?? this.aliases[draft.kind].get(key);
    if (!holder) this.aliases[draft.kind].set(key, draft);
    else if (holder !== draft)
      this.report.add(
        draft.block,
        draft.node.alias!,
        "duplicate-name",
        `"${alias}" already names "${holder.key}".`,
      );
  }
}
