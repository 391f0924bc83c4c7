import type { SourceFile } from "../format";

export const isProjectFile = ({ name }: SourceFile) => /(?:^|\/)dbt_project\.ya?ml$/i.test(name);

export const isDocsFile = ({ name, text }: SourceFile) =>
  /\.md$/i.test(name) && /\{%[-+]?\s*docs\s/.test(text);
