import { type Format, INACTIVE_OPTION } from "../format";
import { modelLanguageOf } from "../model-blocks/language";

export const schemactFormat: Format = {
  id: "schemact",
  label: "Schemact",
  extensions: [".sigl", ".sact"],
  mediaType: "text/plain",
  options: [{ id: "syntax", label: "Syntax", choices: ["documented", "tool"] }, INACTIVE_OPTION],
  detect: (text) => (modelLanguageOf(text) === "schemact" ? 0.9 : 0),
  loses: "Schemas, views, time zones, arrays, constraint names, composite foreign keys, special indexes",
  checkedBy: "It reads back equal. With `--syntax tool`, Schemact compiles it and PostgreSQL runs the result",
  loadReader: async () => (await import("./read")).readSchemact,
  loadWriter: async () => (await import("./write")).writeSchemact,
};
