import type { Format } from "../format";

/** Any one of these keys is drawDB's own, so a file that is cut short still has one. */
const MARK = /"(?:startFieldId|endFieldId|deleteConstraint)"\s*:/;

function detect(text: string): number {
  if (!/^\s*\{/.test(text)) return 0;
  if (MARK.test(text)) return 0.9;
  const has = (key: string) => new RegExp(`"${key}"\\s*:`).test(text);
  return has("tables") && has("fields") && (has("subjectAreas") || (has("increment") && has("x"))) ? 0.9 : 0;
}

export const drawdbFormat: Format = {
  id: "drawdb",
  label: "drawDB",
  extensions: [".json", ".ddb"],
  mediaType: "application/json",
  detect,
  loses: "Schemas, views, generated columns, partial and expression indexes, inactive references",
  checkedBy: "Reading it back; in a trial, the JSON schema and the checks of drawDB's import",
  loadReader: async () => (await import("./read/read")).readDrawdb,
  loadWriter: async () => (await import("./write/write")).writeDrawdb,
};
