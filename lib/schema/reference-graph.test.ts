import { expect, test } from "vitest";
import { EMPTY_SCHEMA } from "./model";
import { joinPaths, neighbours } from "./reference-graph";

/** `a>b` is a reference from a to b. */
function schemaWith(pairs) {
  const references = pairs.map((name) => {
    const [from, to] = name.split(">").map((table) => ({ table: { name: table }, columns: ["id"] }));
    return { name, from, to, cardinality: "many-to-one" };
  });
  return { ...EMPTY_SCHEMA, references };
}

const schema = schemaWith(["a>b", "c>b", "c>d", "a>a", "a>d", "e>d", "x>y"]);
const namesOf = (paths) => paths.map((path) => path.map(({ name }) => name).join(" "));

test("neighbours are found in both directions, to the depth asked for", () => {
  expect(neighbours(schema, ["b"], 0)).toEqual(new Set(["b"]));
  expect(neighbours(schema, ["b", "y"], 1)).toEqual(new Set(["b", "a", "c", "x", "y"]));
  expect(neighbours(schema, ["b"], Infinity)).toEqual(new Set(["a", "b", "c", "d", "e"]));
});

test("join paths come shortest first, in order, and visit no table twice", () => {
  expect(namesOf(joinPaths(schema, "a", "e", 5))).toEqual(["a>d e>d", "a>b c>b c>d e>d"]);
  expect(namesOf(joinPaths(schema, "a", "e", 1))).toEqual(["a>d e>d"]);
});

test("two references between the same tables are two paths", () => {
  expect(joinPaths(schemaWith(["a>b", "b>a"]), "a", "b", 5)).toHaveLength(2);
});

test("there is no path to an unrelated or unknown table, or to the same one", () => {
  for (const to of ["x", "missing", "a"]) expect(joinPaths(schema, "a", to, 5)).toEqual([]);
});

test("a search among tables that all refer to one another ends", () => {
  const pairs = [];
  for (let a = 0; a < 200; a++) for (let b = 0; b < a; b++) pairs.push(`t${a}>t${b}`);
  const paths = joinPaths(schemaWith(pairs), "t0", "t1", Infinity);
  expect(paths.slice(0, 2).map(({ length }) => length)).toEqual([1, 2]);
  expect(paths.length).toBeLessThan(200_000);
});
