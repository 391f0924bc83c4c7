import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import type { Writer } from "../format";

export const writePostgres: Writer = async (schema) => {
  const { sql, diagnostics } = await writePostgresDdl(schema);
  return { files: [{ name: "schema.sql", content: sql }], diagnostics };
};
