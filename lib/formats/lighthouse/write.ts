/** dbdense's `lighthouse.v0`: a line for each table, with the tables that it joins. */
import type { Schema } from "@/lib/schema/model";
import { entitiesOf } from "../ctxexport/entities";
import { FormatLosses } from "../exchange/losses";
import type { WriteResult } from "../format";

const HEADER = [
  "# lighthouse.v0",
  "# Table map. T=table, J=joined tables, E=embedded docs. Use slice tool for column details.",
];

/** dbdense sorts by the bytes of UTF-8. */
const byBytes = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));

export function writeLighthouse(schema: Schema): WriteResult {
  const { entities, edges } = entitiesOf(schema, new FormatLosses("ctxexport"));
  const losses = new FormatLosses("a lighthouse map");
  if (entities.length > 0)
    losses.lose(
      "only-joins",
      "A lighthouse map has only the names of tables and which ones join: no columns, keys or notes.",
    );
  const plain = (name: string) => {
    const written = name.replace(/[|=()>:#\r]/g, "").replace(/[,\n]/g, " ");
    if (written !== name)
      losses.gather(
        "changed-name",
        "These names lose the characters that the map uses as marks",
        JSON.stringify(name),
      );
    return written;
  };
  const part = (mark: string, names: readonly string[]) =>
    names.length > 0 ? `|${mark}:${names.map(plain).join(",")}` : "";

  const joined = new Map(entities.map(({ name }) => [name, new Set<string>()]));
  for (const { from_entity: from, to_entity: to } of edges) {
    joined.get(from)!.add(to);
    joined.get(to)!.add(from);
  }
  const lines = entities.map(({ name, fields }) => {
    const embedded = fields.flatMap((field) => (field.subfields ? field.name : []));
    return `T:${plain(name)}${part("E", embedded)}${part("J", [...joined.get(name)!].sort(byBytes))}`;
  });
  const content = `${[...HEADER, ...lines].join("\n")}\n`;
  return { files: [{ name: "lighthouse.txt", content }], diagnostics: losses.diagnostics };
}
