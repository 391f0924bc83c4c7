/** How the search for cycles grows on the densest graph, and on the longest. */
import assert from "node:assert/strict";
import { findCycles } from "@/lib/cycles/find-cycles";
import { parseColumnType } from "@/lib/schema/column-type";
import { EMPTY_SCHEMA, type Column, type Schema } from "@/lib/schema/model";
import { median, reportFigure, reportRatio } from "../report";

function schemaOf(size: number, shape: "complete" | "ring"): Schema {
  const columns: Column[] = [{ name: "id", type: parseColumnType("int"), notNull: true }];
  const tables = Array.from({ length: size }, (_, at) => ({
    name: `t${at}`,
    columns,
    uniqueKeys: [],
    indexes: [],
    checks: [],
  }));
  const ends = tables.map((table) => ({ table, columns: ["id"] }));
  const references = ends.flatMap((from, at) =>
    (shape === "ring" ? [ends[(at + 1) % size]!] : ends.toSpliced(at, 1)).map(
      (to) => ({ from, to, cardinality: "many-to-one" }) as const,
    ),
  );
  return { ...EMPTY_SCHEMA, tables, references };
}

function timeOf(schema: Schema): number {
  const times = Array.from({ length: 3 }, () => {
    const start = performance.now();
    assert.ok(findCycles(schema).cycles[0]?.isImpossible);
    return performance.now() - start;
  });
  return median(times);
}

export async function run(): Promise<void> {
  const [few, many] = [timeOf(schemaOf(316, "complete")), timeOf(schemaOf(1000, "complete"))];
  reportFigure("a complete graph of 1,000 tables", many, "ms");
  reportRatio("ten times the references", many / few, { atMost: 25 });
  reportFigure("a ring of 20,000 tables", timeOf(schemaOf(20_000, "ring")), "ms");
}
