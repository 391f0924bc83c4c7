/** Rewrites the table in docs/lint.md from the catalogue of rules. */
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { RULES } from "@/lib/lint/catalogue";
import { CATEGORY_LABELS, type Rule } from "@/lib/lint/rule";
import { markdownTable } from "./markdown-table";

export const PAGE = "docs/lint.md";
const TABLE = /^\| Rule .*\n(?:\|.*\n)+/m;
const HEAD = ["Rule", "Default", "Finds", "Parameters"];

function rowOf({ id, function: alias, level, title, reason, parameters = {} }: Rule): string[] {
  const defaults = Object.entries(parameters).map(
    ([name, { default: value }]) =>
      `\`${name}: ${typeof value === "object" ? `[${value.join(", ")}]` : value}\``,
  );
  const cells = [
    `\`${id}\`${alias ? ` (\`${alias}\`)` : ""}`,
    level,
    `${title}. ${reason}`,
    defaults.join(", "),
  ];
  return cells.map((cell) => cell.replaceAll("|", "\\|"));
}

export function withRulesTable(page: string): string {
  if (!TABLE.test(page)) throw new Error(`${PAGE} has no table of rules.`);
  const rows = Object.entries(CATEGORY_LABELS).flatMap(([category, label]) => [
    [`**${label}**`, "", "", ""],
    ...RULES.filter((rule) => rule.category === category).map(rowOf),
  ]);
  return page.replace(TABLE, () => markdownTable([HEAD, ...rows]));
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, withRulesTable(readFileSync(PAGE, "utf8")));
