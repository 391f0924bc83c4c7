import { type Format, INACTIVE_OPTION } from "../format";
import { modelLanguageOf } from "../model-blocks/language";
import { dialectOption } from "../orm/dialect";
import { PRISMA_ENGINES } from "./engines";

export { PRISMA_ENGINES };

/** A file of a schema folder may hold only settings, only models or only enums. */
function detect(text: string): number {
  if (/^[ \t]*(?:datasource|generator) +\w+ *\{/m.test(text) && /\bprovider *= *["e]/.test(text)) return 0.9;
  if ((modelLanguageOf(text) ?? "prisma") !== "prisma") return 0;
  if (/^[ \t]*model +\w+ *\{/m.test(text) && /@(?:id|unique|ignore)\b/.test(text)) return 0.9;
  if (/^view +\w+ *\{\s*(?:\/\/.*\n\s*)*\w+ +[A-Z]\w*/m.test(text)) return 0.9;
  // DBML has such enums too, so only Prisma's attributes tell.
  return /^enum +\w+ *\{/m.test(text) && /^[ \t]*(?:\w+ +@map|@@map|@@schema)\(/m.test(text) ? 0.9 : 0;
}

export const prismaFormat: Format = {
  id: "prisma",
  label: "Prisma",
  extensions: [".prisma"],
  mediaType: "text/plain",
  options: [dialectOption(PRISMA_ENGINES), INACTIVE_OPTION],
  detect,
  loses: "Checks, generated expressions, expression indexes, views' queries, routines",
  checkedBy: "`prisma validate`; the generated client queries PostgreSQL, MariaDB and SQLite",
  loadReader: async () => (await import("./read/read")).readPrisma,
  loadWriter: async () => (await import("./write")).writePrisma,
};
