/** Settles a doubt about a script's dialect by reading it. */
import { InputError, isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Format, ReadResult, SourceFile } from "../../format";

/** Each is a reading of the whole source. */
const MAX_RIVALS = 3;
/** These are the same in every dialect. */
const LIMITS = new Set(["too-many-tables", "too-deep"]);

type Reading = ReadResult & { readonly format: Format };

interface Attempt {
  readonly outcome: Reading | InputError;
  readonly columns: number;
  readonly errors: readonly Diagnostic[];
}

async function attempt(files: readonly SourceFile[], format: Format): Promise<Attempt> {
  const read = await format.loadReader!();
  const errorsOf = (diagnostics: readonly Diagnostic[]) =>
    diagnostics.filter((it) => it.severity === "error");
  try {
    const result = await read(files);
    const columns = result.schema.tables.reduce((sum, table) => sum + table.columns.length, 0);
    return { outcome: { ...result, format }, columns, errors: errorsOf(result.diagnostics) };
  } catch (error) {
    if (!isInputError(error) || LIMITS.has(error.code)) throw error;
    return { outcome: error, columns: -1, errors: errorsOf(error.diagnostics) };
  }
}

const isClean = ({ columns, errors }: Attempt) => columns >= 0 && errors.length === 0;

function outcomeOf({ outcome }: Attempt): Reading {
  if (isInputError(outcome)) throw outcome;
  return outcome;
}

/** The likeliest dialect stands, unless another reads at least as much with fewer errors. */
export async function readInBestDialect(
  files: readonly SourceFile[],
  likeliest: Format,
  rivals: readonly Format[],
): Promise<Reading> {
  let best = await attempt(files, likeliest);
  for (const format of rivals.slice(0, MAX_RIVALS)) {
    if (isClean(best)) break;
    const rival = await attempt(files, format);
    const readsMore = rival.columns >= Math.max(0, best.columns) && rival.errors.length < best.errors.length;
    if (readsMore || (best.columns < 0 && rival.columns >= 0)) best = rival;
  }
  return outcomeOf(best);
}

/** The person may know better, so the dialect that they name is refused only where it misses half of the script. */
export async function readAsNamed(
  files: readonly SourceFile[],
  named: Format,
  likeliest: Format,
): Promise<Reading> {
  const tried = await attempt(files, named);
  const doubt = `This script seems to be written for ${likeliest.label}, not for ${named.label}.`;
  const advice = `Name that format (--from ${likeliest.id}), or let it be detected.`;
  if (!isClean(tried) && (await attempt(files, likeliest)).columns >= Math.max(1, 2 * tried.columns)) {
    const { file = files[0]!.name, line, column } = tried.errors[0] ?? {};
    throw new InputError("other-dialect", `${doubt} ${advice}`, { file, line, column });
  }
  const reading = outcomeOf(tried);
  // SQLite takes the types of any engine, so its scripts often look like another's.
  if (named.id === "sqlite" && isClean(tried)) return reading;
  const warning: Diagnostic = { severity: "warning", code: "other-dialect", message: `${doubt} ${advice}` };
  return { ...reading, diagnostics: [warning, ...reading.diagnostics] };
}
