import { expect, test } from "vitest";
import { readDefault, readParts, showDefault, showParts } from "./typed-values";

test.each([
  ["draft", "string", "draft"],
  ["'it''s'", "string", "it's"],
  ["''", "string", ""],
  ["'12'", "string", "12"],
  ["-1.5", "number", "-1.5"],
  ["TRUE", "boolean", "true"],
  ["null", "null", "null"],
  ["now()", "expression", "now()"],
  ["CURRENT_TIMESTAMP", "expression", "CURRENT_TIMESTAMP"],
  ["'{}'::jsonb", "expression", "'{}'::jsonb"],
  ["`1 + 1`", "expression", "1 + 1"],
])("the default %s is a %s, and shows as text that reads the same", (typed, kind, value) => {
  expect(readDefault(typed)).toEqual({ kind, value });
  expect(readDefault(showDefault(readDefault(typed)))).toEqual({ kind, value });
});

test("an index's parts are columns or expressions, and keep what the field does not show", () => {
  const old = [{ kind: "column", value: "a", operatorClass: "text_ops", descending: true }] as const;
  const parts = readParts(`a, coalesce(b, ',') DESC, two words, "x, y"`, ["a", "two words", "x, y"], old);
  expect(parts).toEqual([
    { kind: "column", value: "a", operatorClass: "text_ops" },
    { kind: "expression", value: "coalesce(b, ',')", descending: true },
    { kind: "column", value: "two words" },
    { kind: "column", value: "x, y" },
  ]);
  expect(readParts(showParts(parts), [], parts)).toEqual(parts);
});
