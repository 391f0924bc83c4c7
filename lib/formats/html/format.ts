import type { Format } from "../format";

export const htmlFormat: Format = {
  id: "html",
  label: "HTML dictionary",
  extensions: [".html"],
  mediaType: "text/html",
  options: [{ id: "pages", label: "Pages", choices: ["separate", "single"] }],
  loses: "diagram views; records after the first 100",
  checkedBy: "opened from disk in Chromium, with axe",
  loadWriter: async () => (await import("./write")).writeHtml,
};
