import type { Format } from "../format";

export const markdownFormat: Format = {
  id: "markdown",
  label: "Markdown dictionary",
  extensions: [".md"],
  mediaType: "text/markdown",
  options: [{ id: "diagrams", label: "Diagrams", choices: ["neighbours", "none"] }],
  loses: "Records, colours, diagram views",
  checkedBy: "Rendered with micromark and GFM; its diagrams pass Mermaid's parser",
  loadWriter: async () => (await import("./write")).writeMarkdown,
};
