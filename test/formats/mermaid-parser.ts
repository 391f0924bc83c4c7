/** Mermaid's own parser. */
import purify from "dompurify";
import mermaid from "mermaid";

// Without a DOM the sanitiser has no methods. The parser calls it only for titles.
Object.assign(purify, { addHook() {}, sanitize: (text) => text });

export async function parsedByMermaid(text) {
  await mermaid.parse(text);
  // `parse` gives no result, and this one does not take out front matter, directives or comments.
  const bare = text.replace(/^---\n.*\n---\n/, "").replace(/^ *%% .*\n/gm, "");
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(bare);
  return {
    entities: [...db.getEntities().values()],
    relationships: db.getRelationships(),
    direction: db.getDirection(),
  };
}
