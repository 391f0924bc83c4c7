import { piecesOf } from "@/lib/engines/postgres/script/split";
import { tokenize } from "@/lib/engines/postgres/tokens";
import { is } from "@/lib/engines/sql/tokens";
import type { Schema } from "@/lib/schema/model";
import type { Database, SqlError } from "./database";
import { salvageTable } from "./salvage";
import { subjectOf, type Subject } from "./subjects";

export interface Rejection {
  /** The statement, or the part of it that is at fault. */
  readonly sql: string;
  readonly error: SqlError;
  readonly subject?: Subject;
  /** What was built in its place. */
  readonly substitute?: string;
}

/** The archives that PGlite has, each named after its extension. */
const BUNDLED = new Set(
  `amcheck bloom btree_gin btree_gist citext cube dict_int dict_xsyn earthdistance file_fdw fuzzystrmatch hstore
  intarray isn lo ltree pageinspect pg_buffercache pg_freespacemap pg_stat_statements pg_surgery pg_trgm
  pg_visibility pg_walinspect pgcrypto seg spi tablefunc tcn tsm_system_rows tsm_system_time unaccent uuid-ossp
  vector`.split(/\s+/),
);
const IN_SPI = /^(?:autoinc|insert_username|moddatetime|refint)$/;

export const statementsOf = (script: string) =>
  Array.from(piecesOf(script), ({ start, end }) => script.slice(start, end));

/** The archives of the extensions that the statements install. */
export function extensionsOf(statements: readonly string[]): string[] {
  const names = statements
    .filter((statement) => /^create\s+extension\b/i.test(statement))
    .map(tokenize)
    .map((tokens) => tokens[is(tokens[2], "if") ? 5 : 2]?.value ?? "")
    .flatMap((name) => (name === "earthdistance" ? ["cube", name] : IN_SPI.test(name) ? "spi" : name));
  return [...new Set(names)].filter((name) => BUNDLED.has(name));
}

/** Runs every statement, whatever becomes of the others. */
export async function runScript(
  database: Database,
  statements: readonly string[],
  schema: Schema,
  onProgress: (share: number) => void,
): Promise<Rejection[]> {
  const rejections: Rejection[] = [];
  for (const [at, sql] of statements.entries()) {
    onProgress(at / statements.length);
    const { error } = await database.execute(sql, 0);
    if (!error) continue;
    const faults = await salvageTable(database, sql);
    if (!faults) rejections.push({ sql, error, subject: subjectOf(schema, sql) });
    for (const { clause, ...fault } of faults ?? [])
      rejections.push({ ...fault, sql: clause, subject: subjectOf(schema, sql, clause) });
  }
  return rejections;
}
