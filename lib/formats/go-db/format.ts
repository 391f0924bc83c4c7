import type { Format } from "../format";

/** Models for GORM or Bun often have `db` tags as well, and their own say more. */
const OTHER_ORM = /[` ](?:gorm|bun):"|\bgorm\.Model\b|\bbun\.BaseModel\b|\.AutoMigrate\(/;

export const goDbFormat: Format = {
  id: "go-db",
  label: "Go structs with db tags",
  extensions: [".go"],
  mediaType: "text/plain",
  detect: (text) =>
    /[` ]db:"/.test(text) && /^(?:package \w|type \w+ struct\b)/m.test(text) && !OTHER_ORM.test(text)
      ? 0.85
      : 0,
  checkedBy: "Samples give the expected tables; no Go code is run",
  loadReader: async () => (await import("./read")).readGoDb,
};
