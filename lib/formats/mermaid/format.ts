import type { Format } from "../format";
import { findDiagrams } from "./diagrams";

/** A note in DBML or a comment in code may hold a diagram too, so one inside a document is a weak sign. */
function detect(text: string): number {
  if (!text.includes("erDiagram")) return 0;
  const [first] = findDiagrams(text);
  return first ? (first.isWholeFile ? 0.9 : 0.3) : 0;
}

export const mermaidFormat: Format = {
  id: "mermaid",
  label: "Mermaid",
  extensions: [".mmd", ".mermaid", ".md"],
  mediaType: "text/plain",
  options: [
    { id: "attributes", label: "Columns shown", choices: ["all", "keys", "none"] },
    { id: "subgraphs", label: "Subgraphs", choices: ["none", "groups"] },
  ],
  detect,
  loses: "Defaults, indexes, checks, composite unique keys, referential actions, table notes, views",
  checkedBy: "Mermaid's parser, whose entities and attributes are compared with the schema",
  loadReader: async () => (await import("./read/read")).readMermaid,
  loadWriter: async () => (await import("./write")).writeMermaid,
};
