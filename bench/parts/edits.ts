import assert from "node:assert/strict";
import { Analyzer } from "@/lib/dbml/analyzer";
import { planEdits } from "@/lib/dbml/edit/plan";
import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import { median, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const EDITS: Record<string, (table: string) => SchemaEdit> = {
  colour: (table) => ({ kind: "update-table", table, changes: { color: "#0f766e" } }),
  rename: (key) => ({ kind: "rename", element: { kind: "table", key }, to: `${key}_renamed` }),
  delete: (key) => ({ kind: "delete", elements: [{ kind: "table", key }] }),
};

function project(tables: number) {
  const analyzer = new Analyzer({ keepLastGood: true });
  analyzer.setFile("main.dbml", benchmarkDbml(tables));
  const keys = analyzer.analyze().schema.tables.map(({ name }) => name);
  const time = (edits: readonly SchemaEdit[]) => {
    // Processor time, which other programs on the machine do not add to.
    const start = process.cpuUsage();
    assert.ok(planEdits(analyzer, edits).steps.length > 0);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
  return { keys, time };
}

export async function run(): Promise<void> {
  const [small, large] = [project(250), project(1000)];
  for (const [verb, editOf] of Object.entries(EDITS)) {
    const toAll = ({ keys, time }: typeof small) => median([1, 2, 3].map(() => time(keys.map(editOf))));
    const [ofLarge, ofSmall] = [toAll(large), toAll(small)];
    const toOne = median(large.keys.slice(490, 510).map((key) => large.time([editOf(key)])));
    reportFigure(`Plan to ${verb} one of 1,000 tables`, toOne, "ms of CPU");
    reportFigure(`Plan to ${verb} all 1,000`, ofLarge, "ms of CPU");
    // Linear growth gives 4, and quadratic 16.
    reportRatio("  against all of 250", ofLarge / ofSmall, { atMost: 10 });
  }
}
