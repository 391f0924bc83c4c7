/** Loads sample data into real engines with their constraints on, and removes it again. Each throws at a fault. */
import assert from "node:assert/strict";
import type { PGlite } from "@electric-sql/pglite";
import { quoteFor } from "@/lib/engines/sql/quote";
import type { SampleData } from "@/lib/sample-data/result";
import { deleteStatements, insertStatements } from "@/lib/sample-data/statements";
import { nameKey } from "@/lib/schema/names";
import type { MariadbServer } from "./mariadb-server";
import { runSqlite } from "./sqlite";

export const scriptOf = (statements: Iterable<string>) => [...statements].map((it) => `${it};\n`).join("");

/** Runs a script, and gives the first value of each row that its queries return. */
export type RunScript = (script: string) => Promise<string[]>;

export const onPglite =
  (db: PGlite): RunScript =>
  async (script) =>
    (await db.exec(script, { rowMode: "array" })).flatMap(({ rows }) =>
      rows.map((row) => String(Object.values(row)[0])),
    );

export const onMariadb =
  (server: MariadbServer, url: string): RunScript =>
  async (script) =>
    (await server.run(url, `SET FOREIGN_KEY_CHECKS = 1, sql_mode = 'TRADITIONAL';\n${script}`)).split("\n");

export const onSqlite =
  (ddl: string): RunScript =>
  async (script) =>
    runSqlite(`${ddl}\n;\nPRAGMA foreign_keys = ON;\n${script}`).split("\n");

/** Every table holds the rows that are promised, and none afterwards. `between` runs while they are there. */
export async function loadAndDelete(data: SampleData, run: RunScript, between = ""): Promise<string[]> {
  const quote = quoteFor(data.engine);
  const tables = data.schema.tables.filter(({ partitionOf }) => !partitionOf);
  const counting = (mark: string) =>
    scriptOf(
      tables.map((table) => {
        const count = data.engine === "mysql" ? `concat('${mark}', count(*))` : `'${mark}' || count(*)`;
        const only = data.engine === "postgres" && !table.partitionBy ? "ONLY " : "";
        return `SELECT ${count} FROM ${only}${quote.qualified(table)}`;
      }),
    );
  const lines = await run(
    scriptOf(insertStatements(data)) +
      counting("loaded:") +
      between +
      scriptOf(deleteStatements(data)) +
      counting("left:"),
  );
  const counts = (mark: string) =>
    lines.filter((it) => it.startsWith(mark)).map((it) => Number(it.slice(mark.length)));
  const [loaded, left] = [counts("loaded:"), counts("left:")];
  const promised = new Map(data.tables.map(({ table, count }) => [table, count]));
  const echoed = new Set(data.tables.flatMap(({ echoes }) => echoes.map(({ table }) => table)));
  const faults = tables.flatMap((table, at) => {
    const count = promised.get(table) ?? 0;
    const isRight = loaded[at] === count || (echoed.has(table) && loaded[at]! > count);
    return isRight && left[at] === 0
      ? []
      : `${nameKey(table)}: ${loaded[at]} rows of ${count}, and ${left[at]} are left`;
  });
  assert.deepEqual(faults, []);
  return lines;
}
