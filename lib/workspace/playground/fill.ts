import { generateSampleData } from "@/lib/sample-data/generate";
import { insertStatements } from "@/lib/sample-data/statements";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import type { Database } from "./database";
import { subjectOf } from "./subjects";
import type { Rejection } from "./script";

export interface Filling {
  /** For each table. */
  readonly rows: number;
  readonly seed: number;
}

const REFRESHES = `SELECT format('REFRESH MATERIALIZED VIEW %s', oid::regclass) FROM pg_class WHERE relkind = 'm' ORDER BY oid`;

/** A table whose rows are refused stays empty, and is named once. */
export async function fill(
  database: Database,
  schema: Schema,
  { rows, seed }: Filling,
  onProgress: (share: number) => void,
): Promise<{ refusals: Rejection[]; diagnostics: readonly Diagnostic[] }> {
  const refusals = new Map<string, Rejection>();
  const run = async (sql: string) => {
    const { error, tag } = await database.execute(sql, 0);
    if (!error) return Number(/^INSERT \d+ (\d+)/.exec(tag)?.[1] ?? 0);
    const subject = subjectOf(schema, sql);
    const key = JSON.stringify(subject) ?? sql;
    if (!refusals.has(key)) refusals.set(key, { sql: sql.split("\n", 1)[0]!, error, subject });
    return 0;
  };
  const data = rows > 0 ? await generateSampleData(schema, { engine: "postgres", rows, seed }) : undefined;
  const total = data?.tables.reduce((sum, { count }) => sum + count, 0) || 1;
  let done = 0;
  for (const sql of data ? insertStatements(data) : [])
    onProgress(Math.min(1, (done += await run(sql)) / total));
  for (const [sql] of await database.rows(REFRESHES)) await run(sql!);
  return { refusals: [...refusals.values()], diagnostics: data?.diagnostics ?? [] };
}
