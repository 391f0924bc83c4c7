import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import type { Schema } from "@/lib/schema/model";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteResult } from "../format";
import { entitiesOf } from "./entities";

/** With those that are reported in other words. */
const HOLDS: readonly Feature[] = [
  "schemas",
  "views",
  "NOT NULL",
  "defaults",
  "auto-increment",
  "unique columns",
  "composite unique keys",
  "indexes",
  "index expressions",
  "index names",
  "key names",
  "enums",
  "table notes",
  "column notes",
];

export function writeCtxexport(schema: Schema): WriteResult {
  const losses = new FormatLosses("ctxexport");
  const document = { version: "ctxexport.v0", ...entitiesOf(schema, losses) };
  losses.loseAllBut(HOLDS, schema);
  for (const view of schema.views) losses.lacks("queries of views", subjectOf(view));
  const meanings = new Meanings(schema);
  const unused = new Set<unknown>(schema.enums);
  for (const table of schema.tables) {
    const { name, columns: key = [] } = table.primaryKey ?? {};
    if (name) losses.lacks("names of primary keys", subjectOf(table));
    const inOrder = table.columns.filter((column) => key.includes(column.name));
    if (inOrder.some((column, at) => column.name !== key[at]))
      losses.lacks("order of a primary key's columns", subjectOf(table));
    for (const { type } of table.columns) unused.delete(meanings.ownType({ ...type, dimensions: 0 }));
  }
  for (const it of schema.enums) if (unused.has(it)) losses.lacks("enums apart from columns", subjectOf(it));
  const content = `${JSON.stringify(document, null, 2)}\n`;
  return { files: [{ name: "ctxexport.json", content }], diagnostics: losses.diagnostics };
}
