import type { Format } from "../format";

export const anvilFormat: Format = {
  id: "anvil",
  label: "AnVIL data model",
  extensions: [".json", ".tsv"],
  mediaType: "application/json",
};
