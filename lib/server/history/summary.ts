import { isDeepStrictEqual } from "node:util";
import { Analyzer } from "@/lib/dbml/analyzer";
import type { ProjectContent } from "@/lib/project/content";
import type { ChangeSummary, TableNames } from "@/lib/project/versions";
import type { Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { asOneLine } from "./details";

const NAMES_KEPT = 5;
const MAX_NAME_LENGTH = 100;

const namesOf = (keys: readonly string[]): TableNames => ({
  count: keys.length,
  names: keys.slice(0, NAMES_KEPT).map((key) => asOneLine(key.slice(0, MAX_NAME_LENGTH))),
});

/** A reference counts as a part of the table that holds the foreign key. */
function tablesOf({ tables, references }: Schema) {
  const byKey = new Map(tables.map((table) => [nameKey(table), { table, references: new Set<Reference>() }]));
  for (const reference of references) byKey.get(nameKey(reference.from.table))?.references.add(reference);
  return byKey;
}

/** The schema of each content in turn, so that only the blocks that differ are parsed twice. */
function schemasOf(...contents: ProjectContent[]): (Schema | undefined)[] {
  const analyzer = new Analyzer();
  return contents.map(({ files }) => {
    const names = new Set(files.map(({ name }) => name));
    for (const { name } of analyzer.files()) if (!names.has(name)) analyzer.removeFile(name);
    for (const { name, dbml } of files) analyzer.setFile(name, dbml);
    const { schema, diagnostics } = analyzer.analyze();
    return diagnostics.some(({ code }) => code === "too-many-tables") ? undefined : schema;
  });
}

export function summarizeChanges(before: ProjectContent, after: ProjectContent): ChangeSummary | null {
  const text = !isDeepStrictEqual(before.files, after.files);
  const layout = !isDeepStrictEqual(before.positions, after.positions);
  if (!text) return { added: namesOf([]), removed: namesOf([]), changed: namesOf([]), text, layout };

  const [old, now] = schemasOf(before, after).map((schema) => schema && tablesOf(schema));
  if (!old || !now) return null;
  const isChanged = (key: string) => old.has(key) && !isDeepStrictEqual(old.get(key), now.get(key));
  return {
    added: namesOf([...now.keys()].filter((key) => !old.has(key))),
    removed: namesOf([...old.keys()].filter((key) => !now.has(key))),
    changed: namesOf([...now.keys()].filter(isChanged)),
    text,
    layout,
  };
}
