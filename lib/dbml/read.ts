import { InputError } from "@/lib/schema/diagnostics";
import { type Analysis, Analyzer } from "./analyzer";

const PAST_A_LIMIT = new Set(["too-many-tables", "too-deep"]);

/** Throws an `InputError` only for text that is past a limit. */
export function analyzeFiles(files: readonly { name: string; text: string }[]): Analyzer {
  const analyzer = new Analyzer();
  for (const { name, text } of files) analyzer.setFile(name, text);
  const refusal = analyzer.analyze().diagnostics.find(({ code }) => PAST_A_LIMIT.has(code));
  if (!refusal) return analyzer;
  const { code, message, file, line, column } = refusal;
  throw new InputError(code, message, { file, line, column });
}

/** Reads DBML files as one schema. Errors are diagnostics, and the schema holds all that could be read. */
export function readDbml(files: readonly { name: string; text: string }[]): Analysis {
  return analyzeFiles(files).analyze();
}
