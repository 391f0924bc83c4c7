import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { textDelta } from "./text-delta";

function applied(before, after) {
  const text = new Y.Doc().getText();
  text.insert(0, before);
  text.applyDelta(textDelta(before, after));
  return text.toString();
}

test("the delta makes the new text of the old, whatever both are", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "b", "\n", " ", "😀", "😁", "🈀"),
    maxLength: 200,
    size: "max",
  });
  fc.assert(
    fc.property(text, text, (before, after) => applied(before, after) === after),
    { seed: 1, numRuns: 300 },
  );
});

test("only what differs is touched", () => {
  expect(
    textDelta("a int\nb int\nc int\n", "a bigint\nb int\nc int8\n").filter((step) => !step.retain),
  ).toEqual([{ insert: "big" }, { insert: "8" }]);
  expect(textDelta("same", "same")).toEqual([{ retain: 4 }]);
});

test("a text in which too many lines differ is still replaced rightly", () => {
  const lines = (word) => Array.from({ length: 2000 }, (_, line) => `${word} ${line}\n`).join("");
  expect(applied(lines("old"), lines("new"))).toBe(lines("new"));
});
