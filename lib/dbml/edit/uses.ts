/** Crowfoot finds a name in any file, but other tools see only what a file declares or uses. */
import type { QualifiedName } from "@/lib/schema/names";
import { relativePath } from "../file-paths";
import type { SymbolDraft, SymbolKind } from "../interpret/drafts";
import { interpret } from "../interpret/interpret";
import { Modules } from "../link/modules";
import { Report } from "../link/report";
import { quoteName, quoteQualified, quoteString } from "../print/quote";
import { atTop, qualifiedLike } from "./declarations";
import type { Editor } from "./editor";

const KEYWORDS: Partial<Record<SymbolKind, string>> = {
  table: "table",
  partial: "tablepartial",
  enum: "enum",
  group: "tablegroup",
  note: "note",
};

function modulesOf({ revision }: Editor): Modules {
  return revision.memo("modules", () => {
    const drafts = revision.blocks.flatMap((block) => interpret(block).drafts);
    const symbols = drafts.filter((draft) => "key" in draft);
    return new Modules(new Set(revision.files.keys()), symbols, revision.drafts("use"), new Report());
  });
}

/** Has `file` use the element, which goes by `name` once the step is made. */
export function addUse(
  editor: Editor,
  file: string,
  draft: SymbolDraft,
  name: QualifiedName,
  alias?: string,
): void {
  const line = `${KEYWORDS[draft.kind]} ${quoteQualified(name)}${alias === undefined ? "" : ` as ${quoteName(alias)}`}`;
  const text = `use { ${line} } from ${quoteString(relativePath(file, draft.block.file))}`;
  editor.work.shared.set(`${file} ${text}`, atTop(editor, file, text));
}

/** The name by which `file` knows an element. A file that does not know it gets a `use`. */
export function nameIn(editor: Editor, file: string, draft: SymbolDraft): QualifiedName {
  if (draft.block.file === file || draft.block.stale) return draft.name;
  const modules = modulesOf(editor);
  const inModel = editor.linked.scope.nameOf(draft);
  const aliases = editor.revision
    .drafts("use")
    .flatMap(({ imports }) => (imports === "all" ? [] : imports))
    .flatMap(({ node: { alias } }) =>
      alias ? [{ name: alias.text }, { ...draft.name, schema: alias.text }] : [],
    );
  const known = [draft.name, ...aliases].find(
    (name) => modules.find(draft.kind, name, file)?.draft === draft,
  );
  if (!known) addUse(editor, file, draft, draft.name, inModel === draft.name ? undefined : inModel.name);
  return known ?? inModel;
}

/** The same as DBML, in quotes if its declaration has them. */
export function mentionIn(editor: Editor, file: string, draft: SymbolDraft): string {
  return qualifiedLike(draft.node.name!.parts.at(-1), nameIn(editor, file, draft));
}
