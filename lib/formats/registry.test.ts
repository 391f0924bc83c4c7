import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeFormats } from "./registry";

test("the table in docs/formats.md is the registry", () => {
  const [table] = readFileSync("docs/formats.md", "utf8").match(/^\| Id .*\n(?:\|.*\n)+/m);
  const rows = table.trim().split("\n").slice(2);
  const code = (items) => items.map((item) => `\`${item}\``).join(", ");
  expect(
    rows.map((row) =>
      row
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
  ).toEqual(
    describeFormats().map(({ id, label, extensions, read, write, options }) => [
      code([id]),
      label,
      code(extensions),
      read ? "yes" : "",
      write ? "yes" : "",
      code(options.map((option) => option.id)),
    ]),
  );
});
