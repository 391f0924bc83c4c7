import type { Format } from "../format";

/** The root comes early, after at most a declaration and some comments. */
function detect(text: string): number {
  const head = text.slice(0, 20_000);
  if (!head.trimStart().startsWith("<") || !/<(?:\w+:)?Database[\s>]/.test(head)) return 0;
  return /schemas\.microsoft\.com\/linqtosql\/|<Table\s[^<>]*>\s*<Type\s/.test(head) ? 0.95 : 0;
}

export const linqFormat: Format = {
  id: "linq",
  label: "LINQ to SQL",
  extensions: [".dbml"],
  mediaType: "application/xml",
  detect,
  checkedBy: "Counts against the XML of real files, whose DDL runs on PostgreSQL",
  loadReader: async () => (await import("./read")).readLinq,
};
