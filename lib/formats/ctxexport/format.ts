import type { Format } from "../format";

function detect(text: string): number {
  if (!/^\s*\{/.test(text)) return 0;
  if (/"version"\s*:\s*"ctxexport\./.test(text)) return 0.95;
  return /"entities"\s*:\s*\[/.test(text) && /"(?:is_pk|access_paths|from_entity)"\s*:/.test(text) ? 0.8 : 0;
}

export const ctxexportFormat: Format = {
  id: "ctxexport",
  label: "ctxexport",
  extensions: [".json"],
  mediaType: "application/json",
  detect,
  loses: "Checks, referential actions, names of keys, expression indexes, views' queries, routines",
  checkedBy: "It reads back the same, and keeps the rules of dbdense's contract",
  loadReader: async () => (await import("./read")).readCtxexport,
  loadWriter: async () => (await import("./write")).writeCtxexport,
};
