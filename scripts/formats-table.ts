/** Rewrites the table in docs/formats.md from the registry. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Format } from "@/lib/formats/format";
import { FORMATS } from "@/lib/formats/registry";
import { markdownTable } from "./markdown-table";

export const PAGE = "docs/formats.md";
const TABLE = /^\| Format .*\n(?:\|.*\n)+/m;
const HEAD = ["Format", "Id", "Reads", "Writes", "Loses", "Checked by", "Options"];
/** For the formats that have no page under their own id. */
const SHARED_PAGES: Readonly<Record<string, string>> = {
  svg: "projects.md#pictures",
  png: "projects.md#pictures",
  gorm: "go.md",
  bun: "go.md",
  "relspec-json": "relspec.md",
  "relspec-yaml": "relspec.md",
  ctxexport: "dbdense.md",
  lighthouse: "dbdense.md#lighthouse",
  dctx: "clarion.md",
  schemact: "schema-languages.md",
  gorel: "schema-languages.md",
  godb: "schema-languages.md",
  datacontract: "dbt.md#writing-a-data-contract",
  markdown: "documentation.md#markdown",
  html: "documentation.md",
};

const code = (items: readonly string[]) => items.map((item) => `\`${item}\``).join(", ");

function rowOf({
  id,
  label,
  extensions,
  loadReader,
  loadWriter,
  loses,
  checkedBy,
  options,
}: Format): string[] {
  const page = [`${id}.md`, SHARED_PAGES[id]].find((it) => it && existsSync(`docs/${it.replace(/#.*/, "")}`));
  const sentence = (words = "") => words.replace(/^[a-z](?=[a-z]* |[a-z]*,)/, (first) => first.toUpperCase());
  return [
    page ? `[${label}](${page})` : label,
    code([id]),
    loadReader ? code(extensions) : "",
    loadWriter ? code(extensions.slice(0, 1)) : "",
    sentence(loses),
    checkedBy ?? "",
    code(options?.map((option) => option.id) ?? []),
  ];
}

/** The page with today's table. */
export function withFormatsTable(page: string): string {
  if (!TABLE.test(page)) throw new Error(`${PAGE} has no table of formats.`);
  return page.replace(TABLE, () => markdownTable([HEAD, ...FORMATS.map(rowOf)]));
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, withFormatsTable(readFileSync(PAGE, "utf8")));
