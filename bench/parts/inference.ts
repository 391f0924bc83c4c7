/** How well names and types tell references, on the scripts in `CROWFOOT_CORPUS`, and how long that takes. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readDbml } from "@/lib/dbml/read";
import { prepareSource, readSource } from "@/lib/formats/input/source";
import { suggestByName } from "@/lib/infer/by-name";
import { referenceKey } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { reportFigure } from "../report";
import { benchmarkDbml } from "../schema";

/** A key that a partition declares counts as its parent's. */
function declaredKeys(schema: Schema): Set<string> {
  const keys = schema.references.map(({ from, to }) => {
    const table = findTable(schema, nameKey(from.table))?.partitionOf?.parent ?? from.table;
    return referenceKey({ from: { ...from, table }, to });
  });
  return new Set(keys);
}

export async function run(): Promise<void> {
  const { schema } = readDbml([{ name: "main.dbml", text: benchmarkDbml(1000) }]);
  const start = performance.now();
  suggestByName({ ...schema, references: [] });
  reportFigure("suggesting references at 1,000 tables", performance.now() - start, "ms");

  const folder = process.env.CROWFOOT_CORPUS && join(process.env.CROWFOOT_CORPUS, "postgres");
  for (const name of folder ? readdirSync(folder).sort() : []) {
    const files = [{ name, bytes: readFileSync(join(folder!, name)) }];
    const { schema } = await readSource(await prepareSource({ files }));
    const declared = declaredKeys(schema);
    const suggested = suggestByName({ ...schema, references: [] }).map(({ reference }) =>
      referenceKey(reference),
    );
    const right = suggested.filter((key) => declared.has(key)).length;
    reportFigure(
      `${name}: precision, ${right} of ${suggested.length}`,
      (100 * right) / suggested.length,
      "%",
    );
    reportFigure(`${name}: recall, ${right} of ${declared.size}`, (100 * right) / declared.size, "%");
  }
}
