import type { Format } from "../format";

export const markdownFormat: Format = {
  id: "markdown",
  label: "Markdown dictionary",
  extensions: [".md"],
  mediaType: "text/markdown",
};
