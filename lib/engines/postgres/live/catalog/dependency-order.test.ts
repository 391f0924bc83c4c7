import { expect, it } from "vitest";
import { inDependencyOrder } from "./dependency-order";

it("moves what an item needs to just before it, and nothing else", () => {
  expect(inDependencyOrder([..."abcde"], [[], [4], [], [], [3]]).join("")).toBe("adebc");
});

it("keeps every item of a cycle", () => {
  expect(inDependencyOrder([..."abcd"], [[1], [2], [0, 2], []]).join("")).toBe("cbad");
});

it("orders a chain as long as the largest schema", () => {
  const items = Array.from({ length: 20_000 }, (_, at) => at);
  const needs = items.map((at) => items.slice(at + 1, at + 2));
  expect(inDependencyOrder(items, needs)).toEqual(items.toReversed());
});
