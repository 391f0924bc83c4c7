/** Lets the rows bring their own numbers, and has the engine go on after them. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import { numberingOf } from "@/lib/engines/ddl/numbering";
import { sequenceOfDefault } from "@/lib/engines/postgres/sequence-default";
import { range, type TableSql } from "./table-sql";

const oracleIdentity = ({ name, quote }: TableSql, column: TypedColumn, kind: string) =>
  `ALTER TABLE ${name} MODIFY (${quote.name(column.name)} GENERATED ${kind})`;

/** SQL Server's and Oracle's sequence that a default draws on, as it is spelled there. */
function sequenceOf({ default: given }: TypedColumn): string | undefined {
  const match = /^\(*(?:next value for (.+?)|(.+)\."?nextval"?)\)*$/i.exec(given?.value ?? "");
  return match?.[1] ?? match?.[2];
}

function largest({ sample }: TableSql, column: TypedColumn): number {
  const read = sample.reader([column]);
  let most = 0;
  for (const position of range(0, sample.count)) most = Math.max(most, Number(read(position)[0]) || 0);
  return most;
}

export function* withOwnNumbers(sql: TableSql, inserts: Iterable<string>): Generator<string> {
  const column = sql.sample.columns.find(({ identity }) => identity);
  const isMssql = column && sql.engine === "mssql";
  if (isMssql) yield `SET IDENTITY_INSERT ${sql.name} ON`;
  if (column?.identity?.always && sql.engine === "oracle")
    yield oracleIdentity(sql, column, "BY DEFAULT AS IDENTITY");
  yield* inserts;
  if (isMssql) yield `SET IDENTITY_INSERT ${sql.name} OFF`;
}

function* postgresRestarts(
  { sample, name, quote }: TableSql,
  optionsOf: (sequence: string) => string | undefined,
) {
  for (const column of sample.columns.filter(({ meaning }) => /integer|decimal/.test(meaning.kind))) {
    const named = column.default && sequenceOfDefault(column.default.value);
    if (!named && !column.identity) continue;
    const descends = Number(numberingOf(named ? optionsOf(named.name) : column.identity?.options).step) < 0;
    const last = `${descends ? "min" : "max"}(${quote.name(column.name)})${column.meaning.kind === "decimal" ? "::bigint" : ""}`;
    const sequence = named
      ? quote.string(quote.qualified(named))
      : `pg_get_serial_sequence(${quote.string(name)}, ${quote.string(column.name)})`;
    // It never goes back, since other tables may draw on it too.
    yield `SELECT setval(${sequence}, ${descends ? "least" : "greatest"}(${last}, nextval(${sequence}))) FROM ${name}`;
  }
}

/** MySQL's and SQLite's counters, and SQL Server's identities, follow by themselves. */
export function* restarts(
  tables: readonly TableSql[],
  optionsOf: (sequence: string) => string | undefined,
): Generator<string> {
  const sequences = new Map<string, number>();
  for (const sql of tables) {
    if (sql.engine === "postgres") yield* postgresRestarts(sql, optionsOf);
    if (sql.engine !== "mssql" && sql.engine !== "oracle") continue;
    for (const column of sql.sample.columns) {
      const sequence = sequenceOf(column);
      if (sequence) sequences.set(sequence, Math.max(sequences.get(sequence) ?? 0, largest(sql, column)));
      if (column.identity && sql.engine === "oracle") {
        const kind = column.identity.always ? "ALWAYS" : "BY DEFAULT";
        const onNull = /\bon null\b/i.test(column.options ?? "") ? " ON NULL" : "";
        yield oracleIdentity(sql, column, `${kind}${onNull} AS IDENTITY (START WITH LIMIT VALUE)`);
      }
    }
  }
  const restart = tables[0]?.engine === "oracle" ? "RESTART START WITH" : "RESTART WITH";
  for (const [sequence, last] of sequences) yield `ALTER SEQUENCE ${sequence} ${restart} ${last + 1}`;
}
