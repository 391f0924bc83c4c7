import type { Block } from "../block";
import type { Mention, SymbolKind } from "../interpret/drafts";
import { didYouMean } from "../suggest";
import type { Problem, Span } from "../syntax/tree";

export interface PlacedProblem extends Problem {
  readonly block: Block;
}

export const NOUNS: Readonly<Record<SymbolKind | "schema" | "reference", string>> = {
  table: "Table",
  partial: "Partial",
  enum: "Enum",
  group: "Group",
  note: "Note",
  "diagram-view": "Diagram view",
  schema: "Schema",
  reference: "Reference",
};

/** Each suggestion reads every name, so only the first few missing names get one. */
const MAX_SUGGESTIONS = 20;

/** Collects what is wrong between blocks. */
export class Report {
  readonly problems: PlacedProblem[] = [];
  private readonly advice = new Map<string, string>();

  add(
    block: Block,
    { start, end }: Span,
    code: string,
    message: string,
    severity: Problem["severity"] = "error",
  ) {
    this.problems.push({ block, start, end, severity, code, message });
  }

  missing(
    block: Block,
    kind: keyof typeof NOUNS,
    { key, span }: Mention,
    names: Iterable<string>,
  ): undefined {
    this.add(
      block,
      span,
      `unknown-${kind}`,
      `${NOUNS[kind]} "${key}" does not exist.${this.suggest(kind, key, names)}`,
    );
  }

  missingColumn(block: Block, name: Span & { text: string }, table: string, names: Iterable<string>): void {
    const advice = this.suggest(`column of ${table}`, name.text, names);
    this.add(block, name, "unknown-column", `Table "${table}" has no column "${name.text}".${advice}`);
  }

  suggest(kind: string, name: string, names: Iterable<string>): string {
    const key = `${kind} ${name}`;
    if (!this.advice.has(key) && this.advice.size < MAX_SUGGESTIONS)
      this.advice.set(key, didYouMean(name, names));
    return this.advice.get(key) ?? "";
  }
}
