import type { Format } from "../format";

export const relspecJsonFormat: Format = {
  id: "relspec-json",
  label: "RelSpec JSON",
  extensions: [".json"],
  mediaType: "application/json",
};

export const relspecYamlFormat: Format = {
  id: "relspec-yaml",
  label: "RelSpec YAML",
  extensions: [".yaml", ".yml"],
  mediaType: "application/yaml",
};
