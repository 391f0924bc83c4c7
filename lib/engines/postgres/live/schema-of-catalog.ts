import { restoreShorthand } from "@/lib/engines/postgres/restore-shorthand";
import { readPostgresScript } from "@/lib/engines/postgres/script/read";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { Catalog } from "./catalog/read-catalog";

/** The script reader makes the model, so that a database and its dump cannot come out differently. */
export async function schemaOfCatalog({
  definitions,
  losses,
}: Catalog): Promise<{ schema: Schema; diagnostics: Diagnostic[] }> {
  const text = definitions.map(({ sql }) => restoreShorthand(sql)).join("\n");
  const read = await readPostgresScript([{ name: "database", text }]);
  // Nobody sees that script, so a line in it says nothing, but the object on that line does.
  const labelOfLine = definitions.flatMap(({ label, sql }) => sql.split("\n").map(() => label));
  const diagnostics = read.diagnostics.map(({ severity, code, message, line }): Diagnostic => {
    const label = severity === "error" && line !== undefined ? labelOfLine[line - 1] : undefined;
    return { severity, code, message: label ? `${label}: ${message}` : message };
  });
  for (const loss of losses) {
    diagnostics.push({ severity: "loss", code: "not-imported", message: `The ${loss} is not imported.` });
  }
  return { schema: read.schema, diagnostics };
}
