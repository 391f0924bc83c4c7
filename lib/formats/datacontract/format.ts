import type { Format } from "../format";

export const datacontractFormat: Format = {
  id: "datacontract",
  label: "Data contract",
  extensions: [".yaml"],
  mediaType: "application/yaml",
};
