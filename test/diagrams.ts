/** Schemas and scenes for the diagram's tests. */
import fc from "fast-check";
import { expect } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { buildScene } from "@/lib/diagram/scene";

export function schemaOf(text) {
  const { schema, diagnostics } = readDbml([{ name: "main.dbml", text }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return schema;
}

export const sceneOf = (text, options = {}) => buildScene(schemaOf(text), options);

/** Table `tN` has the key `id`, then one column for each of its `parents`, then `columns` more. */
export function dbmlOf(tables) {
  const blocks = tables.map(({ parents = [], columns = 0, nameLength = 1 }, index) => {
    const keys = parents.map((parent, at) => `f${at} int [ref: > t${parent % tables.length}.id]`);
    const rest = Array.from({ length: columns }, (_, at) => `${"c".repeat(nameLength)}${at} text`);
    return `Table t${index} {\n${["id int [pk]", ...keys, ...rest].join("\n")}\n}`;
  });
  for (const group of new Set(tables.flatMap(({ group }) => group ?? []))) {
    const members = tables.flatMap((table, index) => (table.group === group ? `t${index}` : []));
    blocks.push(`TableGroup g${group} {\n${members.join("\n")}\n}`);
  }
  return blocks.join("\n");
}

export const tablesOf = (count, describe) => Array.from({ length: count }, (_, index) => describe(index));

/** Tables of many sizes, with cycles, self-references, groups and loners. */
export const anyTables = (minLength, maxLength) =>
  fc.array(
    fc.record({
      parents: fc.array(fc.nat(1000), { maxLength: 2 }),
      columns: fc.nat(14),
      nameLength: fc.integer({ min: 1, max: 40 }),
      group: fc.option(fc.nat(3), { nil: undefined, freq: 2 }),
    }),
    { minLength, maxLength, size: "max" },
  );
