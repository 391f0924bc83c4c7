import { type Format, INACTIVE_OPTION } from "../format";
import { modelLanguageOf } from "../model-blocks/language";

export const godbFormat: Format = {
  id: "godb",
  label: "GoDB ORM",
  extensions: [".schema", ".godb"],
  mediaType: "text/plain",
  options: [INACTIVE_OPTION],
  detect: (text) => (modelLanguageOf(text) === "godb" ? 0.9 : 0),
  loses:
    "All but seven types, composite and unique keys, indexes, checks, actions, enums, names that are not plural",
  checkedBy: "It reads back equal",
  loadReader: async () => (await import("./read")).readGodb,
  loadWriter: async () => (await import("./write")).writeGodb,
};
