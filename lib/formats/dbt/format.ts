import type { Format } from "../format";

export const dbtFormat: Format = {
  id: "dbt",
  label: "dbt",
  extensions: [".yml", ".yaml"],
  mediaType: "application/yaml",
};
