/** Which rules `crowfoot lint` runs: those of a rules file, of the project, or the defaults. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { decodeFile } from "@/lib/formats/input/decode";
import { configure, defaultSettings, projectSettings, type LintConfig } from "@/lib/lint/config";
import { RULES_SETTING } from "@/lib/lint/settings";
import type { RulesFile } from "@/lib/lint/settings-yaml";
import { InputError, isInputError, type Place } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { readWhole } from "./source-files";
import { printDiagnostics, type Terminal } from "./terminal";

const USUAL_NAME = ".relspec-rules.yaml";

export async function loadRulesFile(
  given: string | undefined,
  terminal: Terminal,
): Promise<RulesFile | undefined> {
  const name = given ?? USUAL_NAME;
  // Scripts written for RelSpec name this file whether or not it is there. Any other that is missing is a slip.
  if (basename(name) === USUAL_NAME && !existsSync(name)) {
    const message = `There is no "${name}", so the default rules run.`;
    if (given) printDiagnostics(terminal, [{ severity: "warning", code: "no-rules-file", message }]);
    return undefined;
  }
  const { text } = await decodeFile({ name, bytes: await readWhole(name, { bytes: 0 }) });
  const file = await (await import("@/lib/lint/settings-yaml")).parseRulesFile({ name, text });
  printDiagnostics(terminal, file.diagnostics);
  return file;
}

export async function configFor(
  schema: Schema,
  file: RulesFile | undefined,
  projectPlace: () => Place,
  terminal: Terminal,
): Promise<LintConfig> {
  if (file && !file.extendsDefaults) {
    const message = `Only the rules file's rules run, and not the project's ${RULES_SETTING}. Add "extends: crowfoot" to the file for both.`;
    if (schema.settings?.[RULES_SETTING])
      printDiagnostics(terminal, [{ severity: "info", code: "project-rules-unused", message }]);
    return configure(file.settings);
  }
  const own = await projectSettings(schema).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    const message = `In line ${error.place.line} of ${RULES_SETTING}: ${error.message}`;
    throw new InputError(error.code, message, projectPlace());
  });
  return configure([...defaultSettings(), ...own, ...(file?.settings ?? [])]);
}
