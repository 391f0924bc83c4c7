import { type Format, INACTIVE_OPTION } from "../format";
import { delimiterOfHeader } from "./header";

const HEAD_LENGTH = 500_000;

function detect(text: string): number {
  const head = text.slice(0, HEAD_LENGTH).trimStart();
  if (/^(?:\{|\/[/*])/.test(head)) {
    const hasColumns = /"tables"\s*:\s*\[/.test(head) && /"columns"\s*:\s*\[/.test(head);
    return hasColumns && /"column"\s*:\s*"/.test(head) && /"data_type"\s*:/.test(head) ? 0.9 : 0;
  }
  if (!delimiterOfHeader(head)) return 0;
  return /(?:^|[\t;,])"?entity"?(?:[\t;,]|$)/im.test(head) ? 0.9 : 0.45;
}

export const anvilFormat: Format = {
  id: "anvil",
  label: "AnVIL data model",
  extensions: [".json", ".tsv"],
  mediaType: "application/json",
  options: [{ id: "syntax", label: "File type", choices: ["json", "tsv"] }, INACTIVE_OPTION],
  detect,
  loses: "Sizes of types, defaults, indexes, checks, composite references, schemas, views",
  checkedBy: "Read back; the GREGoR and PRIMED models come back with the same content",
  loadReader: async () => (await import("./read")).readAnvil,
  loadWriter: async () => (await import("./write")).writeAnvil,
};
