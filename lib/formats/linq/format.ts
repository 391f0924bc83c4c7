import type { Format } from "../format";

export const linqFormat: Format = {
  id: "linq",
  label: "LINQ to SQL",
  extensions: [".dbml"],
  mediaType: "application/xml",
};
