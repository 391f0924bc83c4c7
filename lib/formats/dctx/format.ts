import type { Format } from "../format";

function detect(text: string): number {
  const start = text.slice(0, 20_000);
  if (!/^\s*</.test(start) || !/<Dictionary\s/.test(start)) return 0;
  return /\sDctxFormat\s*=|<DictionaryVersion\b|<Table\s/.test(start) ? 0.9 : 0;
}

export const dctxFormat: Format = {
  id: "dctx",
  label: "Clarion dictionary",
  extensions: [".dctx"],
  mediaType: "application/xml",
  detect,
  loses: "NOT NULL, checks, most default expressions, enums' names, views, types that Clarion lacks",
  checkedBy: "Reading it back. It has not been imported into Clarion",
  loadReader: async () => (await import("./read/read")).readDctx,
  loadWriter: async () => (await import("./write/write")).writeDctx,
};
