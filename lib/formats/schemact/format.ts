import type { Format } from "../format";

export const schemactFormat: Format = {
  id: "schemact",
  label: "Schemact",
  extensions: [".sigl", ".sact"],
  mediaType: "text/plain",
};
