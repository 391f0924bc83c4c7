import { join } from "node:path";
import { InputError, isInputError, type Diagnostic, type Place } from "@/lib/schema/diagnostics";

/**
 * Readers know a file by its path within the source; a person needs the one from where they stand. The files in
 * `named` were given apart from the source, and have that path already.
 */
export async function locatedIn<Result extends { readonly diagnostics: readonly Diagnostic[] }>(
  folder: string,
  read: () => Promise<Result>,
  named: readonly (string | undefined)[] = [],
): Promise<Result> {
  const located = <Found extends Place>(found: Found): Found =>
    found.file === undefined || named.includes(found.file)
      ? found
      : { ...found, file: join(folder, found.file) };
  try {
    const result = await read();
    return { ...result, diagnostics: result.diagnostics.map(located) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(error.code, error.message, located(error.place), error.diagnostics.map(located));
  }
}
