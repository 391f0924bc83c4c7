import { type Format, INACTIVE_OPTION } from "../format";

export const prismaFormat: Format = {
  id: "prisma",
  label: "Prisma",
  extensions: [".prisma"],
  mediaType: "text/plain",
  options: [{ id: "dialect", label: "Database", choices: ["postgres"] }, INACTIVE_OPTION],
  detect: (text) =>
    /^(?:datasource|generator|model) +\w+ *\{/m.test(text) && /@id\b|provider *=/.test(text) ? 0.9 : 0,
  loadWriter: async () => (await import("./write")).writePrisma,
};
