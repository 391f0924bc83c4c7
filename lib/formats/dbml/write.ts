import { printDbml } from "@/lib/dbml/print/schema";
import type { Writer } from "../format";

export const write: Writer = (schema) => ({
  files: [{ name: "schema.dbml", content: printDbml(schema) }],
  diagnostics: [],
});
