import type { OutlineItem } from "@/lib/dbml/language/structure";
import type { TextRange } from "@/lib/dbml/text-edit";
import { DBML } from "../dbml-language";
import { rangeOf } from "../file-models";
import * as monaco from "../monaco";
import type { Asker } from "./asker";

const { languages } = monaco;
const { SymbolKind } = languages;

const SYMBOL_KINDS = new Map(
  Object.entries({
    table: SymbolKind.Struct,
    tablepartial: SymbolKind.Interface,
    enum: SymbolKind.Enum,
    column: SymbolKind.Field,
    entry: SymbolKind.EnumMember,
    index: SymbolKind.Key,
    ref: SymbolKind.Operator,
  }),
);

const TOKEN_TYPES = ["table", "alias", "partial", "group", "enum", "column", "schema"];

/** Monaco makes all of a file's folds anew each time, so in a long one that waits for a pause in the typing. */
const LONG_FILE_LINES = 2000;
const FOLDING_REST_MS = 1000;

/** Every sign is escaped, so that a note cannot make a link or load a picture. */
const asMarkdown = (text: string) => text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replaceAll("\n", "  \n");

function fenced(dbml: string): string {
  const fence = "`".repeat(Math.max(2, ...(dbml.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${DBML}\n${dbml}\n${fence}`;
}

function hover({ query, at }: Asker) {
  return languages.registerHoverProvider(DBML, {
    async provideHover(model, position) {
      const found = await query("hoverAt", ...at(model, position));
      if (!found) return undefined;
      const parts = [found.dbml && fenced(found.dbml), found.paragraphs.map(asMarkdown).join("\n\n")];
      return { range: rangeOf(model, found), contents: parts.flatMap((value) => (value ? { value } : [])) };
    },
  });
}

function navigation({ workspace, models, query, at, fileOf }: Asker) {
  const locations = (ranges: readonly (TextRange | undefined)[]) =>
    ranges.flatMap((range) => {
      const model = range && models.byName(range.file);
      return model ? { uri: model.uri, range: rangeOf(model, range) } : [];
    });
  return [
    languages.registerDefinitionProvider(DBML, {
      provideDefinition: async (model, position) =>
        locations([await query("definitionAt", ...at(model, position))]),
    }),
    languages.registerReferenceProvider(DBML, {
      provideReferences: async (model, position) =>
        locations(await query("referencesAt", ...at(model, position))),
    }),
    monaco.editor.registerEditorOpener({
      openCodeEditor(source, uri, where) {
        const model = monaco.editor.getModel(uri);
        if (!model || !where || model === source.getModel()) return false;
        const start = model.getOffsetAt(
          monaco.Range.isIRange(where) ? monaco.Range.getStartPosition(where) : where,
        );
        workspace.set({ textRequest: { range: { file: fileOf(model), start, end: start }, focus: true } });
        return true;
      },
    }),
  ];
}

function structure({ query, fileOf }: Asker) {
  return [
    languages.registerDocumentSymbolProvider(DBML, {
      async provideDocumentSymbols(model) {
        const symbol = (item: OutlineItem): monaco.languages.DocumentSymbol => ({
          name: item.name,
          detail: item.detail ?? "",
          kind: SYMBOL_KINDS.get(item.kind) ?? SymbolKind.Namespace,
          tags: [],
          range: rangeOf(model, item),
          selectionRange: rangeOf(model, item.nameSpan),
          children: item.children.map(symbol),
        });
        return (await query("outlineOf", fileOf(model))).map(symbol);
      },
    }),
    languages.registerFoldingRangeProvider(DBML, {
      async provideFoldingRanges(model, _context, token) {
        if (model.getLineCount() > LONG_FILE_LINES)
          await new Promise((resolve) => setTimeout(resolve, FOLDING_REST_MS));
        if (token.isCancellationRequested || model.isDisposed()) return undefined;
        const lines = await query("foldLines", fileOf(model));
        // The line of the closing mark stays in sight.
        return Array.from({ length: lines.length / 2 }, (_, at) => ({
          start: lines[2 * at]!,
          end: lines[2 * at + 1]! - 1,
        }));
      },
    }),
  ];
}

/** Only for the lines in view, so that the cost does not grow with the file. */
function semanticTokens({ query, fileOf }: Asker) {
  return languages.registerDocumentRangeSemanticTokensProvider(DBML, {
    getLegend: () => ({ tokenTypes: TOKEN_TYPES, tokenModifiers: [] }),
    async provideDocumentRangeSemanticTokens(model, range) {
      const version = model.getVersionId();
      const [from, to] = [
        model.getOffsetAt(range.getStartPosition()),
        model.getOffsetAt(range.getEndPosition()),
      ];
      const tokens = await query("nameTokensIn", fileOf(model), from, to);
      if (model.isDisposed() || model.getVersionId() !== version) return undefined;
      const data: number[] = [];
      let [last, lastEnd] = [{ lineNumber: 1, column: 1 }, 0];
      for (const { start, end, kind } of tokens) {
        const position = model.getPositionAt(start);
        const lines = position.lineNumber - last.lineNumber;
        if (
          start < lastEnd ||
          !TOKEN_TYPES.includes(kind) ||
          model.getPositionAt(end).lineNumber > position.lineNumber
        )
          continue;
        data.push(
          lines,
          position.column - (lines ? 1 : last.column),
          end - start,
          TOKEN_TYPES.indexOf(kind),
          0,
        );
        [last, lastEnd] = [position, end];
      }
      return { data: Uint32Array.from(data) };
    },
  });
}

export const readingProviders = (asker: Asker) => [
  hover(asker),
  ...navigation(asker),
  ...structure(asker),
  semanticTokens(asker),
];
