import { expect, test } from "vitest";
import { diffRows } from "./diff-rows";

const RUNS = [
  { kind: "same", count: 100 },
  { kind: "removed", count: 1 },
  { kind: "same", count: 2 },
  { kind: "added", count: 2 },
  { kind: "same", count: 50 },
];

const shown = (opened: string[]) =>
  diffRows([{ name: "main.dbml", runs: RUNS }], new Set(opened))
    .slice(1)
    .map((row) =>
      row.kind === "fold"
        ? `(${row.count})`
        : { same: row.after, removed: `-${row.before}`, added: `+${row.after}` }[row.kind],
    );

test("shows three lines around each change, and folds the rest until it is asked for", () => {
  expect(shown([]).join(" ")).toBe("(97) 97 98 99 -100 100 101 +102 +103 104 105 106 (47)");
  expect(shown(["0 4"]).slice(-2)).toEqual([152, 153]);
});
