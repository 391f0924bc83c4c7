import fc from "fast-check";
import { expect, test } from "vitest";
import { diffLines } from "./line-diff";

const textOf = (lines: string[]) => lines.map((line) => `${line}\n`).join("");

test("the runs account for every line of both texts, and those called the same are so", () => {
  const lines = fc.array(fc.constantFrom(..."abcdefgh", "", "}"), { maxLength: 25 });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const [old, now] = [[...before], [...after]];
      for (const { kind, count } of diffLines(textOf(before), textOf(after))) {
        const sides = { same: [old, now], removed: [old], added: [now] }[kind].map((side) =>
          side.splice(0, count),
        );
        expect(sides[0]).toHaveLength(count);
        expect(sides.at(-1)).toEqual(sides[0]);
      }
      expect([old, now]).toEqual([[], []]);
    }),
  );
});

test("a column that is added to each of 1,000 tables shows as just those lines", () => {
  const schema = (more: string) =>
    Array.from({ length: 1000 }, (_, at) => `Table t${at} {\n  id int\n${more}}\n`).join("\n");
  const changes = diffLines(schema(""), schema("  made_at timestamp\n")).filter(
    ({ kind }) => kind !== "same",
  );
  expect(changes).toEqual(Array(1000).fill({ kind: "added", count: 1 }));
});
