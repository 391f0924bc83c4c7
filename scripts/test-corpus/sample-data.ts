/** Sample rows for a real schema load with its constraints on, and the DELETEs leave the database empty. */
import assert from "node:assert/strict";
import { quoteFor } from "@/lib/engines/sql/quote";
import { generateSampleData } from "@/lib/sample-data/generate";
import type { EngineId, Schema } from "@/lib/schema/model";
import { loadAndDelete, scriptOf, type RunScript } from "@/test/sample-loading";

const ROWS = 50;
const LEAST_SHARE = 0.98;

const tally = { tables: 0, fewer: [] as string[], empty: [] as string[] };

export async function loadsSampleData(schema: Schema, engine: EngineId, run: RunScript) {
  const data = await generateSampleData(schema, { engine, rows: ROWS });
  const tables = data.schema.tables.filter(({ partitionOf }) => !partitionOf);
  const losses = data.diagnostics.filter(({ severity }) => severity === "loss");
  const whole = data.tables.filter(({ count }) => count === ROWS);
  assert.equal(whole.length + losses.length, tables.length, "A table is short of rows, and is not named.");
  await loadAndDelete(data, run);
  return { tables, losses };
}

/** On the database that the script itself made, less any rows that it came with. */
export async function fillsOriginal(name: string, schema: Schema, run: RunScript): Promise<void> {
  const engine = schema.engine!;
  const emptying = schema.tables.map((table) => `DELETE FROM ${quoteFor(engine).qualified(table)}`);
  const turn = (isOn: number) =>
    `${engine === "mysql" ? "SET FOREIGN_KEY_CHECKS" : "PRAGMA foreign_keys"} = ${isOn}`;
  const before = engine === "postgres" ? "" : scriptOf([turn(0), ...emptying, turn(1)]);
  const { tables, losses } = await loadsSampleData(schema, engine, (script) => run(before + script));
  tally.tables += tables.length;
  for (const { code, message } of losses)
    (code === "sample-no-rows" ? tally.empty : tally.fewer).push(`${engine}/${name}: ${message}`);
}

/** A table whose own constraints allow fewer rows has got its rows when it has those. */
export function tallyChecks(isWholeCorpus: boolean): Record<string, () => Promise<void>> {
  const { tables, fewer, empty } = tally;
  if (tables === 0) return {};
  const title = `${tables - empty.length} of ${tables} tables get rows, and ${fewer.length} of those fewer than ${ROWS}`;
  return {
    async [title]() {
      for (const line of [...fewer, ...empty]) console.log(`        ${line}`);
      if (isWholeCorpus) assert(empty.length <= (1 - LEAST_SHARE) * tables, "Too many tables are left out.");
    },
  };
}
