import type { Format } from "../format";

export const lighthouseFormat: Format = {
  id: "lighthouse",
  label: "Lighthouse map",
  extensions: [".txt"],
  mediaType: "text/plain",
  loses: "All but the names of tables and which ones join",
  checkedBy: "Compared with dbdense's own output",
  loadWriter: async () => (await import("./write")).writeLighthouse,
};
