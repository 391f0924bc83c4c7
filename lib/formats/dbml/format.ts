import type { Format } from "../format";
import { modelLanguageOf } from "../model-blocks/language";

const DECLARATION =
  /^[ \t]*(?:(?:table|tablepartial|tablegroup|diagramview|project)[ \t][^\n;={]{0,300}(?:\n[ \t]*)?\{|ref\b[^\n:;{]{0,100}:[^\n;]{1,300}[<>-]|(?:re)?use[ \t]+[*{]|\/\*@ (?:table|view|sql|domain|sequence|schema|enum) )/im;
/** Prisma and TypeScript have these too. */
const SHARED_DECLARATION = /^[ \t]*(?:enum|note)[ \t][^\n;={]{1,300}\{/im;
const SQL = /^[ \t]*(?:create|alter)[ \t]+table\b/im;

export const dbmlFormat: Format = {
  id: "dbml",
  label: "DBML",
  extensions: [".dbml"],
  mediaType: "text/plain",
  detect(text) {
    if (modelLanguageOf(text)) return 0;
    if (DECLARATION.test(text)) return SQL.test(text) && !/^\s*\/\*@ |'''/m.test(text) ? 0.5 : 0.95;
    return SHARED_DECLARATION.test(text) ? 0.3 : 0;
  },
  loses: "Nothing",
  checkedBy: "`@dbml/core` parses it, and it reads back equal",
  loadReader: async () => (await import("./read")).read,
  loadWriter: async () => (await import("./write")).write,
};
