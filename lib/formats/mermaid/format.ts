import type { Format } from "../format";

export const mermaidFormat: Format = {
  id: "mermaid",
  label: "Mermaid",
  extensions: [".mmd", ".mermaid", ".md"],
  mediaType: "text/plain",
};
