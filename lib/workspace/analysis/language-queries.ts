import type { Analyzer } from "@/lib/dbml/analyzer";
import { completionsAt, settingHelpAt } from "@/lib/dbml/language/completion";
import { formatFile } from "@/lib/dbml/language/format";
import { hoverAt } from "@/lib/dbml/language/hover";
import { quickFixesIn } from "@/lib/dbml/language/quick-fixes";
import { foldsOf, nameTokensIn, outlineOf } from "@/lib/dbml/language/structure";
import {
  definitionAt,
  editsForFileRename,
  nameToRenameAt,
  referencesAt,
  renameAt,
} from "@/lib/dbml/language/symbols";

export const LANGUAGE_QUERIES = {
  completionsAt,
  settingHelpAt,
  hoverAt,
  definitionAt,
  referencesAt,
  nameToRenameAt,
  renameAt,
  editsForFileRename,
  quickFixesIn,
  formatFile,
  outlineOf,
  nameTokensIn,
  /** Packed as numbers, since a long file has thousands, and is asked for them whenever typing pauses. */
  foldLines: (analyzer: Analyzer, file: string) =>
    Uint32Array.from(foldsOf(analyzer, file).flatMap(({ firstLine, lastLine }) => [firstLine, lastLine])),
};
