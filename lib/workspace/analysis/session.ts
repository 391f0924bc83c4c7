import { Analyzer } from "@/lib/dbml/analyzer";
import { applyEdits, type TextEdit } from "@/lib/dbml/text-edit";
import type { SourceFile } from "@/lib/formats/format";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import { EMPTY_SCHEMA } from "@/lib/schema/model";
import { QUERIES, type QueryName } from "./queries";
import { schemaDelta, type SchemaDelta } from "./schema-delta";

/** More problems than this help nobody, and would slow each keystroke. */
const MAX_DIAGNOSTICS = 500;

export type TextChange =
  | { readonly files: readonly SourceFile[] }
  | { readonly file: string; readonly edits: readonly Omit<TextEdit, "file">[] };

/** The worker's side of the analysis: its own copy of the texts, and the schema that the page last got. */
export class AnalysisSession {
  private readonly analyzer = new Analyzer({ keepLastGood: true });
  private texts = new Map<string, string>();
  private sent = EMPTY_SCHEMA;

  change(changes: readonly TextChange[]): void {
    const before = new Map(this.texts);
    for (const change of changes) {
      if ("files" in change) this.texts = new Map(change.files.map(({ name, text }) => [name, text]));
      else this.texts.set(change.file, applyEdits(this.texts.get(change.file) ?? "", change.edits));
    }
    for (const name of before.keys()) if (!this.texts.has(name)) this.analyzer.removeFile(name);
    for (const [name, text] of this.texts) if (text !== before.get(name)) this.analyzer.setFile(name, text);
  }

  analyze(changes: readonly TextChange[]): { delta: SchemaDelta; diagnostics: readonly Diagnostic[] } {
    this.change(changes);
    const { schema, diagnostics } = this.analyzer.analyze();
    const delta = schemaDelta(this.sent, schema);
    this.sent = schema;
    return { delta, diagnostics: diagnostics.slice(0, MAX_DIAGNOSTICS) };
  }

  query(changes: readonly TextChange[], name: QueryName, args: readonly unknown[]): unknown {
    this.change(changes);
    return Reflect.apply(QUERIES[name], undefined, [this.analyzer, ...args]);
  }
}
