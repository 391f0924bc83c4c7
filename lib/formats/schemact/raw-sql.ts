/** The lines of a migration that start with `>`, which the tool sends to the database after it has made the models. */
import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import { readPostgresScript } from "@/lib/engines/postgres/script/read";
import { isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { ReadResult, SourceFile } from "../format";
import type { SqlLine } from "../model-blocks/parse";

const STATEMENT = /^\s*(?:create|alter\s+(?:table|type)|drop\s+(?:table|index|view|type)|insert|comment)\s/i;

/** Each line keeps its place. The tool sends each alone, so one needs no semicolon. */
export function scriptOf(name: string, lines: readonly SqlLine[]): SourceFile {
  let [text, line, isInBody] = ["", 1, false];
  for (const [at, { sql, place }] of lines.entries()) {
    if (sql.split("$$").length % 2 === 0) isInBody = !isInBody;
    const ends = !isInBody && STATEMENT.test(lines[at + 1]?.sql ?? "") && !sql.trimEnd().endsWith(";");
    const quoted = sql.replace(/'[^']*'|`(\w+)`/g, (all, word?: string) => (word ? `"${word}"` : all));
    text += "\n".repeat(place.line! - line) + " ".repeat(place.column!) + quoted + (ends ? ";" : "");
    line = place.line!;
  }
  return { name, text };
}

/** What the scripts make of the schema. A statement may change anything, so PostgreSQL's own reader applies them. */
export async function withRawSql(schema: Schema, scripts: readonly SourceFile[]): Promise<ReadResult> {
  const ddl = await writePostgresDdl(schema);
  const isNews = ({ severity }: Diagnostic) => severity !== "info";
  try {
    const result = await readPostgresScript([{ name: "the models", text: ddl.sql }, ...scripts]);
    return { ...result, diagnostics: [...ddl.diagnostics.filter(isNews), ...result.diagnostics] };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const message = `The SQL lines are left out. ${error.message}`;
    return { schema, diagnostics: [{ severity: "error", code: error.code, message, ...error.place }] };
  }
}
