import type { Format } from "../format";

export const drawdbFormat: Format = {
  id: "drawdb",
  label: "drawDB",
  extensions: [".json", ".ddb"],
  mediaType: "application/json",
};
