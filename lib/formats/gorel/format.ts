import type { Format } from "../format";

export const gorelFormat: Format = {
  id: "gorel",
  label: "GoRel",
  extensions: [".yaml", ".yml"],
  mediaType: "application/yaml",
};
