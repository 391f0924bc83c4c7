import { counted, InputError, isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { MAX_TABLES } from "@/lib/schema/limits";
import type { ReadResult } from "../format";
import { refuseUndecodedText } from "./decode";
import { whatIsRead } from "./detect";
import type { Source } from "./source";

const OTHER_DIALECTS: readonly (readonly [RegExp, string])[] = [
  [/\bENGINE ?= ?(?:InnoDB|MyISAM)|^\/\*!\d{5} |\bAUTO_INCREMENT\b/im, "MySQL"],
  [/^GO$|\[dbo\]\.|\bIDENTITY ?\(\d+, ?\d+\)/im, "SQL Server"],
  [/\bVARCHAR2 ?\(/i, "Oracle"],
  [/^PRAGMA \w|\bKEY AUTOINCREMENT\b|\bWITHOUT ROWID\b/im, "SQLite"],
];

/** Runs the format's reader, and holds its result to the rules that are the same for every format. */
export async function readSource(source: Source): Promise<ReadResult> {
  const { format, files } = source;
  const read = await format.loadReader!();
  let result: ReadResult;
  try {
    result = await read(files.map(({ name, text }) => ({ name, text })));
  } catch (error) {
    throw (isInputError(error) && error.diagnostics.length > 0 && otherDialectError(source)) || error;
  }
  const { schema, diagnostics } = result;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  refuseUndecodedText(files, () => JSON.stringify([schema, errors]));
  if (schema.tables.length > MAX_TABLES)
    throw new InputError(
      "too-many-tables",
      `The source has ${counted(schema.tables.length, "table")}, and the limit is ${MAX_TABLES.toLocaleString("en")}. Split it.`,
    );

  const cause = errors.length > 0 && otherDialectError(source);
  if (!cause) return result;
  if (schema.tables.length === 0) throw cause;
  const warning: Diagnostic = {
    severity: "warning",
    code: cause.code,
    message: cause.message,
    ...cause.place,
  };
  return { schema, diagnostics: [warning, ...diagnostics] };
}

/** A script for another engine fails in many places, all for one cause. */
function otherDialectError({ format, files }: Source): InputError | undefined {
  if (!format.extensions.includes(".sql")) return undefined;
  for (const [pattern, engine] of OTHER_DIALECTS) {
    const file = files.find(({ text }) => pattern.test(text))?.name;
    const message = `This looks like a script for ${engine}, not ${format.label}. ${whatIsRead()}`;
    if (file !== undefined) return new InputError("other-dialect", message, { file });
  }
  return undefined;
}
