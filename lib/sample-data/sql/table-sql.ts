/** The statements for some rows of one table. */
import type { TypedColumn, TypedTable } from "@/lib/engines/ddl/dialect";
import { quoteFor, type Quoter } from "@/lib/engines/sql/quote";
import type { EngineId } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import type { SampleData, SampleRow, SampleTable } from "../result";
import { literalsFor } from "./literals";

/** Well within SQL Server's 1,000 rows an INSERT, SQLite's depth of an expression and MySQL's packets. */
const BATCH_ROWS = 200;

export function* range(from: number, to: number): Generator<number> {
  for (let at = from; at < to; at++) yield at;
}

export function* batches(positions: Iterable<number>, size = BATCH_ROWS): Generator<number[]> {
  let batch: number[] = [];
  for (const position of positions)
    if (batch.push(position) === size) {
      yield batch;
      batch = [];
    }
  if (batch.length > 0) yield batch;
}

export class TableSql {
  readonly engine: EngineId;
  readonly quote: Quoter;
  readonly name: string;

  constructor(
    private readonly data: SampleData,
    readonly sample: SampleTable,
    private readonly inheritedFrom: ReadonlySet<string>,
  ) {
    this.engine = data.engine;
    this.quote = quoteFor(data.engine, data.schema.exactCase);
    this.name = this.qualified(sample.table);
  }

  static allOf(data: SampleData): TableSql[] {
    const parents = new Set(data.schema.tables.flatMap(({ inherits = [] }) => inherits.map(nameKey)));
    return data.tables.map((sample) => new TableSql(data, sample, parents));
  }

  qualified({ schema, name }: QualifiedName): string {
    // Snowflake's reader puts a table's database before its schema.
    const path =
      this.engine === "snowflake" ? (schema?.split(".") ?? []) : schema === undefined ? [] : [schema];
    return [...path, name].map(this.quote.name).join(".");
  }

  /** Without ONLY, a change reaches the tables that inherit from this one. */
  #alone(table: TypedTable): string {
    return (this.inheritedFrom.has(nameKey(table)) ? "ONLY " : "") + this.qualified(table);
  }

  /** SQL*Plus passes over a long line. */
  #joined(parts: readonly string[], mark: string): string {
    const line = parts.join(`${mark} `);
    return this.engine === "oracle" && line.length > 500 ? parts.join(`${mark}\n    `) : line;
  }

  #spelling(columns: readonly TypedColumn[]): (row: SampleRow) => string[] {
    const literals = columns.map((column) => literalsFor(this.data.engine, column));
    return (row) => literals.map((literal, at) => literal(row[at]!));
  }

  *inserts(positions: Iterable<number>): Generator<string> {
    const { engine, name, sample } = this;
    const columns = sample.columns.filter((column) => !sample.lateColumns.includes(column));
    // A column that closes a cycle is named, or it would take its default.
    const names = [...columns, ...sample.lateColumns].map((column) => column.name);
    const nulls = ", NULL".repeat(sample.lateColumns.length);
    const [read, spell] = [sample.reader(columns), this.#spelling(columns)];
    const overrides = engine === "postgres" && columns.some(({ identity }) => identity?.always);
    const head = `INSERT INTO ${name} (${this.#joined(names.map(this.quote.name), ",")})${overrides ? " OVERRIDING SYSTEM VALUE" : ""}`;
    // Snowflake takes no call in VALUES.
    const selects =
      engine === "snowflake" && columns.some(({ meaning }) => /json|array|binary/.test(meaning.kind));
    for (const batch of batches(positions, engine === "oracle" || names.length === 0 ? 1 : BATCH_ROWS)) {
      const lines = batch.map((position) => this.#joined(spell(read(position)), ",") + nulls);
      if (names.length === 0)
        yield `INSERT INTO ${name} ${engine === "mysql" ? "() VALUES ()" : "DEFAULT VALUES"}`;
      else if (selects) yield `${head}\n  SELECT ${lines.join(" UNION ALL\n  SELECT ")}`;
      else yield `${head} VALUES\n  (${lines.join("),\n  (")})`;
    }
  }

  /** The condition that picks the rows at some positions, whose `sources` are in `columns`. */
  #matching(columns: readonly TypedColumn[], sources = columns): (batch: readonly number[]) => string {
    const [read, spell] = [this.sample.reader(sources), this.#spelling(columns)];
    const names = columns.map(({ name, type, meaning }) => {
      const quoted = this.quote.name(name);
      const hasNoEquals = this.engine === "postgres" && (meaning.kind === "xml" || type.name === "json");
      return hasNoEquals ? `${quoted}::text` : quoted;
    });
    const equal = (sql: string, at: number) =>
      sql === "NULL" ? `${names[at]} IS NULL` : `${names[at]} = ${sql}`;
    return (batch) => {
      const rows = batch.map((position) => spell(read(position)));
      if (rows.length === 1) return this.#joined(rows[0]!.map(equal), " AND");
      if (names.length === 1 && rows.every(([sql]) => sql !== "NULL"))
        return `${names[0]} IN (${this.#joined(rows.flat(), ",")})`;
      return rows.map((row) => `(${this.#joined(row.map(equal), " AND")})`).join("\n  OR ");
    };
  }

  *deletes(positions: Iterable<number>): Generator<string> {
    if (this.sample.key.length === 0) return;
    const where = this.#matching(this.sample.key);
    for (const batch of batches(positions))
      yield `DELETE ${this.sample.isPinned ? "IGNORE " : ""}FROM ${this.#alone(this.sample.table)} WHERE ${where(batch)}`;
  }

  *echoDeletes(): Generator<string> {
    for (const { table, columns, sources } of this.sample.echoes) {
      const where = this.#matching(columns, sources);
      for (const batch of batches(range(0, this.sample.count)))
        yield `DELETE FROM ${this.#alone(table)} WHERE ${where(batch)}`;
    }
  }

  /** Sets the columns that close cycles. */
  *links(): Generator<string> {
    const { lateColumns, key, count, table } = this.sample;
    if (lateColumns.length === 0) return;
    const [read, spell, where] = [
      this.sample.reader(lateColumns),
      this.#spelling(lateColumns),
      this.#matching(key),
    ];
    for (const position of range(0, count)) {
      const settings = spell(read(position)).flatMap((sql, at) =>
        sql === "NULL" ? [] : `${this.quote.name(lateColumns[at]!.name)} = ${sql}`,
      );
      if (settings.length > 0)
        yield `UPDATE ${this.#alone(table)} SET ${settings.join(", ")} WHERE ${where([position])}`;
    }
  }

  *unlinks(): Generator<string> {
    const { lateColumns, key, count, table } = this.sample;
    if (lateColumns.length === 0) return;
    const settings = lateColumns.map(({ name }) => `${this.quote.name(name)} = NULL`).join(", ");
    const where = this.#matching(key);
    for (const batch of batches(range(0, count)))
      yield `UPDATE ${this.#alone(table)} SET ${settings} WHERE ${where(batch)}`;
  }
}
