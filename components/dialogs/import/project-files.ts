import type { SourceFile } from "@/lib/formats/format";
import { MAIN_FILE } from "@/lib/project/document";

const SIGNPOST = "// The schema is in the project's other files, which are in the tabs above.\n";

/**
 * Imported DBML files as a project holds them, the main one first. Several files keep their names and their
 * places relative to each other, on which `use` depends.
 */
export function asProjectFiles(files: readonly SourceFile[]): [SourceFile, ...SourceFile[]] {
  if (files.length < 2) return [{ name: MAIN_FILE, text: files[0]?.text ?? "" }];
  let folder = files[0]!.name.replace(/[^/]*$/, "");
  while (!files.every(({ name }) => name.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  const named = files.map(({ name, text }) => ({
    name: `${name.slice(folder.length).replace(/\.dbml$/i, "")}.dbml`,
    text,
  }));
  const main = named.find(({ name }) => name === MAIN_FILE) ?? { name: MAIN_FILE, text: SIGNPOST };
  return [main, ...named.filter((file) => file !== main)];
}
