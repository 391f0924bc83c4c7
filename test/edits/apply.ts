import { Parser } from "@dbml/core";
import { Analyzer } from "@/lib/dbml/analyzer";
import { planEdits } from "@/lib/dbml/edit/plan";
import type { EditPlan, SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { applyEdits } from "@/lib/dbml/text-edit";

export type Files = Record<string, string>;

export const MAIN = "main.dbml";

export function analyzerOf(files: Files): Analyzer {
  const analyzer = new Analyzer({ keepLastGood: true });
  for (const [name, text] of Object.entries(files)) analyzer.setFile(name, text);
  return analyzer;
}

export function applyPlan(files: Files, { steps }: EditPlan): Files {
  const after = { ...files };
  for (const step of steps)
    for (const name of Object.keys(after)) {
      const own = step.filter(({ file }) => file === name);
      after[name] = applyEdits(after[name], own);
    }
  return after;
}

export const editedFiles = (files: Files, ...edits: SchemaEdit[]) =>
  applyPlan(files, planEdits(analyzerOf(files), edits));
export const edited = (text: string, ...edits: SchemaEdit[]) => editedFiles({ [MAIN]: text }, ...edits)[MAIN];

/** What `@dbml/core` has against the files, each taken as the entry of a project. */
export function oracleFaults(files: Files): string[] {
  return Object.keys(files).flatMap((entry) => {
    const parser = new Parser();
    for (const [name, text] of Object.entries(files)) parser.setDbmlSource(`/${name}`, text);
    try {
      parser.parseDbmlProject(`/${entry}`);
      return [];
    } catch (error) {
      return (
        error.diags?.map(({ message, location }) => `${entry}:${location?.start.line}: ${message}`) ?? [
          String(error),
        ]
      );
    }
  });
}
