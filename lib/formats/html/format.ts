import type { Format } from "../format";

export const htmlFormat: Format = {
  id: "html",
  label: "HTML dictionary",
  extensions: [".html"],
  mediaType: "text/html",
};
