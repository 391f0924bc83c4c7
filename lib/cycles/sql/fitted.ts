/** SQL for the engines whose DDL may change names and types, and so has to be asked what it made. */
import { columnOf, Fitting, type DdlDialect } from "@/lib/engines/ddl/dialect";
import { indexBy } from "@/lib/engines/ddl/order";
import type { Printer } from "@/lib/engines/ddl/printer";
import { fitSchema } from "@/lib/engines/ddl/write";
import { MSSQL_DDL } from "@/lib/engines/mssql/ddl/dialect";
import { MssqlPrinter } from "@/lib/engines/mssql/ddl/printer";
import { MYSQL_DDL } from "@/lib/engines/mysql/ddl/dialect";
import { MysqlPrinter } from "@/lib/engines/mysql/ddl/printer";
import { oracleDdlFor } from "@/lib/engines/oracle/ddl/dialect";
import { OraclePrinter } from "@/lib/engines/oracle/ddl/printer";
import { SQLITE_DDL } from "@/lib/engines/sqlite/ddl/dialect";
import { SqlitePrinter } from "@/lib/engines/sqlite/ddl/printer";
import { referenceKey } from "@/lib/schema/elements";
import { sameColumns } from "@/lib/schema/keys";
import { findTable } from "@/lib/schema/lookup";
import type { EngineId, Reference, Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Cycles } from "../find-cycles";
import type { CycleFix } from "../fixes";
import { isOnJust, type Junction } from "../junction";
import { alterMssql, alterMysql, alterOracle } from "./alter";
import type { Alter, Holder } from "./change";
import { fromPairs, NOT_A_FOREIGN_KEY, type FixSql } from "./outcome";
import { rebuildSqlite } from "./rebuild";

const ENGINES: Partial<Record<EngineId, [(schema: Schema) => DdlDialect, typeof Printer, Alter]>> = {
  mysql: [() => MYSQL_DDL, MysqlPrinter, alterMysql],
  sqlite: [() => SQLITE_DDL, SqlitePrinter, rebuildSqlite],
  mssql: [() => MSSQL_DDL, MssqlPrinter, alterMssql],
  oracle: [oracleDdlFor, OraclePrinter, alterOracle],
};

/** A setting by which a reference is known again when its names have changed. */
const ORIGIN = "cycles_origin";

/** One fitting serves all the fixes, so it has every junction table beside the columns that it replaces. */
function withJunctions(schema: Schema, fixes: readonly CycleFix[]): Schema {
  const junctions = new Map(
    fixes.flatMap((fix) => (fix.kind === "junction" ? [[nameKey(fix.junction.table), fix.junction]] : [])),
  );
  const added = [...junctions.values()];
  return {
    ...schema,
    tables: [...schema.tables, ...added.map(({ table }) => table)],
    references: [...schema.references, ...added.flatMap(({ references }) => references)].map((it) => ({
      ...it,
      settings: { ...it.settings, [ORIGIN]: referenceKey(it) },
    })),
  };
}

function changed({ table, references }: Holder, { kind }: CycleFix, key: Reference, names: string[]): Holder {
  if (kind === "deferrable")
    return {
      table,
      references: references.map((it) => (it === key ? { ...it, deferrable: "deferred" } : it)),
    };
  if (kind === "nullable") {
    const columns = table.columns.map((it) => (names.includes(it.name) ? { ...it, notNull: undefined } : it));
    return { table: { ...table, columns }, references };
  }
  return {
    table: {
      ...table,
      columns: table.columns.filter(({ name }) => !names.includes(name)),
      uniqueKeys: table.uniqueKeys.filter(({ columns }) => !sameColumns(columns, names)),
      indexes: table.indexes.filter((index) => !isOnJust(index, names)),
      // A check that stands for an enum is the fitting's own, and goes with its column.
      checks: table.checks.filter(({ column }) => column === undefined || !names.includes(column)),
    },
    references: references.filter((it) => it !== key),
  };
}

export function fittedSql(fixes: readonly CycleFix[], found: Cycles, inTurn: boolean): FixSql[] {
  const engine = ENGINES[found.engine];
  if (!engine) return fixes.map(() => ({ whyNot: "Crowfoot writes no ALTER statements for Snowflake." }));
  const [dialectFor, OwnPrinter, alter] = engine;
  const source = withJunctions(found.schema, fixes);
  const fitting = new Fitting(source, dialectFor(source));
  const { schema } = fitSchema(source, fitting.dialect);
  const printer = new OwnPrinter(schema, fitting);
  const { quote } = fitting;
  const byOrigin = new Map(schema.references.map((it) => [it.settings?.[ORIGIN], it]));
  const leaving = indexBy(schema.references, ({ from }) => [nameKey(from.table)]);
  const holders = new Map(
    schema.tables.map((it) => [nameKey(it), { table: it, references: leaving(nameKey(it)) }]),
  );
  const fitted = (reference: Reference) => byOrigin.get(referenceKey(reference));

  function junctionSql({ from, to }: Reference, { references }: Junction): string[] | undefined {
    const [toHolder, toTarget] = references.map(fitted);
    if (!toHolder || !toTarget) return undefined;
    const { table } = holders.get(nameKey(toHolder.from.table))!;
    const moved = toTarget.to.columns.map((name) => from.columns[to.columns.indexOf(name)]!);
    const columns = quote.names([...toHolder.from.columns, ...toTarget.from.columns]);
    const pairs = `SELECT ${quote.names([...toHolder.to.columns, ...moved])} ${fromPairs(from, quote)}`;
    return [
      ...printer.table(table, [toHolder, toTarget]),
      `INSERT INTO ${quote.qualified(table)} (${columns})\n  ${pairs}`,
    ];
  }

  return fixes.map((fix) => {
    const reference = fitted(fix.link.reference);
    const junction = reference && fix.kind === "junction" ? junctionSql(reference, fix.junction) : [];
    if (!reference || !junction) return NOT_A_FOREIGN_KEY;
    const key = nameKey(reference.from.table);
    const before = holders.get(key)!;
    const renamed = (name: string) =>
      findTable(schema, key)!.columns[fix.link.from.columns.findIndex((it) => it.name === name)]!.name;
    const names =
      fix.kind === "nullable"
        ? fix.columns.map((name) => (reference.from.columns.includes(name) ? name : renamed(name)))
        : [...reference.from.columns];
    const after = changed(before, fix, reference, names);
    const columns = names.map((name) => columnOf(before.table, name)!);
    const change = { kind: fix.kind, reference, columns, before, after, junctionSql: junction };
    const statements = alter(change, { schema, fitting, printer });
    if (typeof statements === "string") return { whyNot: statements };
    if (inTurn) holders.set(key, after);
    return { sql: printer.terminated(statements, false) };
  });
}
