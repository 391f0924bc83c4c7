import { type Format, INACTIVE_OPTION } from "../format";

const HEAD_LENGTH = 200_000;
const key = (name: string) => new RegExp(String.raw`(?:^[ \t\u00a0]*(?:- )?|[{,] ?)"?${name}"?:`, "m");
const [MODELS, NAME, COLUMNS] = [key("models"), key("name"), key("columns")];
/** JSON Schema has `properties` too, as a map. */
const PROPERTY_LIST = /\bproperties"?:\s*(?:#.*\n\s*)*(?:-\s|\[\s*\{)/;
const OWN_MARK = /\b(?:relationField|referenceField)"?:|\bid"?: *true\b|\bprovider"?: *["']?postgresql\b/;

function detect(text: string): number {
  const head = text.slice(0, HEAD_LENGTH);
  if (!MODELS.test(head) || !NAME.test(head) || !PROPERTY_LIST.test(head)) return 0;
  return OWN_MARK.test(head) ? 0.9 : COLUMNS.test(head) ? 0 : 0.6;
}

export const gorelFormat: Format = {
  id: "gorel",
  label: "GoRel",
  extensions: [".yml", ".yaml"],
  mediaType: "application/yaml",
  options: [{ id: "syntax", label: "Syntax", choices: ["tool", "documented"] }, INACTIVE_OPTION],
  detect,
  loses: "All but five types, composite keys, indexes, checks, actions, notes, digits in names",
  checkedBy: "It reads back equal, and keeps the rules of GoRel's validator",
  loadReader: async () => (await import("./read")).readGorel,
  loadWriter: async () => (await import("./write")).writeGorel,
};
