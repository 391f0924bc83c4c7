import { type Format, INACTIVE_OPTION } from "../format";
import { isDocsFile, isProjectFile } from "./project-files";

const FIRST_KEY = /^([ \u00a0]*)["']?[\w-]+["']?:(?:\s|$)/;
const MARKS =
  /^[ \u00a0-]{0,40}(?:version: *["']?2\b|(?:columns|tables|tests|data_tests|relationships|versions):)/m;

/** In other tools' YAML these keys hold maps, as they do in dbt_project.yml, or are not at the top. */
function listsResources(text: string): boolean {
  const first = /^(?![ \t]*(?:#|$)|---|%YAML).{1,200}/m.exec(text)?.[0] ?? "";
  const indent = FIRST_KEY.exec(first)?.[1];
  if (indent === undefined) return false;
  const key = String.raw`^${indent}["']?(?:models|sources|seeds|snapshots)["']?:`;
  for (const { index, 0: found } of text.matchAll(new RegExp(key, "gm"))) {
    const next = text.slice(index + found.length, index + 20_000).replace(/#.*/g, "");
    if (/^\s*(?:-\s|\[\s*\{)/.test(next) && /\bname["']?:/.test(next)) return true;
  }
  return false;
}

function detect(text: string): number {
  if (!listsResources(text)) return 0;
  return MARKS.test(text) ? 0.9 : 0.4;
}

export const dbtFormat: Format = {
  id: "dbt",
  label: "dbt",
  extensions: [".yml", ".yaml"],
  mediaType: "application/yaml",
  options: [
    { id: "resource", label: "Write tables as", choices: ["models", "sources"] },
    { id: "test-arguments", label: "Arguments of tests", choices: ["inline", "nested"] },
    INACTIVE_OPTION,
  ],
  detect,
  needs: (file) =>
    isProjectFile(file) || isDocsFile(file) || (/\.ya?ml$/i.test(file.name) && listsResources(file.text)),
  loses: "Defaults, auto-increment, indexes, referential actions, views, routines",
  checkedBy: "dbt's JSON schema; read back",
  loadReader: async () => (await import("./read")).readDbt,
  loadWriter: async () => (await import("./write")).writeDbt,
};
