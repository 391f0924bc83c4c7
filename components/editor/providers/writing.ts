import { report } from "@/components/workspace/report";
import type { Completion } from "@/lib/dbml/language/completion";
import { applyQuickFix } from "@/lib/workspace/quick-fix";
import { isEditable } from "@/lib/workspace/state";
import { DBML } from "../dbml-language";
import { rangeOf } from "../file-models";
import * as monaco from "../monaco";
import type { Asker } from "./asker";

const { languages } = monaco;
const { CompletionItemKind: Kind } = languages;

const KINDS: Record<Completion["kind"], monaco.languages.CompletionItemKind> = {
  keyword: Kind.Keyword,
  setting: Kind.Property,
  type: Kind.TypeParameter,
  value: Kind.EnumMember,
  operator: Kind.Operator,
  column: Kind.Field,
  file: Kind.File,
  schema: Kind.Module,
  table: Kind.Struct,
  partial: Kind.Interface,
  enum: Kind.Enum,
  group: Kind.Folder,
  note: Kind.Text,
  "diagram-view": Kind.Folder,
};

const SUGGEST_AGAIN = { id: "editor.action.triggerSuggest", title: "Suggest" };
const FIX_COMMAND = "crowfoot.fix";

function completion({ query, at }: Asker) {
  return languages.registerCompletionItemProvider(DBML, {
    triggerCharacters: [".", "[", "~", " ", "("],
    async provideCompletionItems(model, position) {
      const line = model.getLineContent(position.lineNumber);
      const [file, offset] = at(model, position);
      const { start, end, items } = await query("completionsAt", file, offset);
      // In the columns of the moment of asking, since more may have been typed by now.
      const range = (until: number) =>
        new monaco.Range(
          position.lineNumber,
          position.column - (offset - start),
          position.lineNumber,
          position.column + until - offset,
        );
      // Indentation alone is no reason to open the list.
      if (!line.trim() && line.length && items[0]?.kind === "keyword") return { suggestions: [] };
      return {
        suggestions: items.map((item, rank) => ({
          label: {
            label: item.label,
            description: item.kind === "column" || item.kind === "operator" ? item.detail : undefined,
          },
          documentation: item.detail,
          kind: KINDS[item.kind],
          insertText: item.snippet ?? item.label,
          insertTextRules: item.snippet ? languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined,
          sortText: String(rank).padStart(6, "0"),
          range: { insert: range(offset), replace: range(end) },
          command: item.continues && SUGGEST_AGAIN,
        })),
      };
    },
  });
}

function settingHints({ query, at }: Asker) {
  return languages.registerSignatureHelpProvider(DBML, {
    signatureHelpTriggerCharacters: [":"],
    async provideSignatureHelp(model, position) {
      const hint = await query("settingHelpAt", ...at(model, position));
      const signatures = hint && [{ label: hint.example, documentation: hint.help, parameters: [] }];
      return signatures && { value: { signatures, activeSignature: 0, activeParameter: 0 }, dispose() {} };
    },
  });
}

/** These two apply their edits through the workspace, which makes each one undo step across files. */
function renaming({ workspace, query, at }: Asker) {
  return languages.registerRenameProvider(DBML, {
    async resolveRenameLocation(model, position) {
      const found = await query("nameToRenameAt", ...at(model, position));
      return { range: rangeOf(model, found), text: found.name };
    },
    async provideRenameEdits(model, position, name) {
      // A decoration moves with the text, should someone type above it while the plan is made.
      const [mark] = model.deltaDecorations(
        [],
        [{ range: monaco.Range.fromPositions(position), options: {} }],
      );
      const here = () => at(model, model.getDecorationRange(mark!)!.getStartPosition());
      await report(() => workspace.apply(() => query("renameAt", ...here(), name)));
      model.deltaDecorations([mark!], []);
      return { edits: [] };
    },
  });
}

function quickFixes({ workspace, query, fileOf }: Asker) {
  const provider = languages.registerCodeActionProvider(DBML, {
    async provideCodeActions(model, { startLineNumber: first, endLineNumber: last }) {
      const file = fileOf(model);
      const isWanted = isEditable(workspace.state) && workspace.state.diagnostics.length > 0;
      const fixes = isWanted ? await query("quickFixesIn", file, first, last) : [];
      const actions = fixes.map(({ title }) => ({
        title,
        kind: "quickfix",
        command: { id: FIX_COMMAND, title, arguments: [{ file, first, last, title }] },
      }));
      return { actions, dispose() {} };
    },
  });
  return [
    provider,
    monaco.editor.registerCommand(FIX_COMMAND, (_accessor, fix) =>
      report(() => applyQuickFix(workspace, fix)),
    ),
  ];
}

export const writingProviders = (asker: Asker) => [
  completion(asker),
  settingHints(asker),
  renaming(asker),
  ...quickFixes(asker),
];
