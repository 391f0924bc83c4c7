import type { Format } from "../format";

export const lighthouseFormat: Format = {
  id: "lighthouse",
  label: "Lighthouse map",
  extensions: [".txt"],
  mediaType: "text/plain",
};
