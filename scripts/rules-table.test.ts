import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAGE, withRulesTable } from "./rules-table";

test("the table in docs/lint.md is the catalogue, as `npx tsx scripts/rules-table.ts` writes it", () => {
  const page = readFileSync(PAGE, "utf8");
  expect(page).toBe(withRulesTable(page));
});
