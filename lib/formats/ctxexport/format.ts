import type { Format } from "../format";

export const ctxexportFormat: Format = {
  id: "ctxexport",
  label: "ctxexport",
  extensions: [".json"],
  mediaType: "application/json",
};
