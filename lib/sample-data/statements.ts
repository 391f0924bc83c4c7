/** Sample data as SQL. Each string is one statement, without its semicolon. They run in a transaction or outside one. */
import { indexBy } from "@/lib/engines/ddl/order";
import { KNOT_ROWS, type SampleData } from "./result";
import { restarts, withOwnNumbers } from "./sql/numbering";
import { range, TableSql } from "./sql/table-sql";

/** The tables in loading order, those of a knot together. */
function groupsOf(tables: readonly TableSql[]): TableSql[][] {
  const groups: TableSql[][] = [];
  for (const sql of tables) {
    const last = groups.at(-1);
    if (sql.sample.knot !== undefined && sql.sample.knot === last?.[0]!.sample.knot) last.push(sql);
    else groups.push([sql]);
  }
  return groups;
}

const all = ({ sample }: TableSql) => range(0, sample.count);
const isKnot = ([first]: readonly TableSql[]) => first!.sample.knot !== undefined;

function runsOf(knot: readonly TableSql[]): number[] {
  const most = knot.reduce((count, { sample }) => Math.max(count, sample.count), 0);
  return [...range(0, Math.ceil(most / KNOT_ROWS))];
}

/** PostgreSQL checks foreign keys when a statement ends, so one that changes all of a cycle's tables passes. */
function together(
  knot: readonly TableSql[],
  run: number,
  change: (sql: TableSql, positions: Iterable<number>) => Iterable<string>,
): string {
  const parts = knot.flatMap((sql) => [
    ...change(sql, range(run * KNOT_ROWS, Math.min((run + 1) * KNOT_ROWS, sql.sample.count))),
  ]);
  const last = parts.pop()!;
  const before = parts.map((part, at) => `step_${at + 1} AS (\n${part}\n)`);
  return parts.length === 0 ? last : `WITH ${before.join(", ")}\n${last}`;
}

/** Elsewhere the checks wait for the commit. A savepoint is a transaction where there is none yet. */
function* deferred(group: readonly TableSql[], statements: Iterable<string>): Generator<string> {
  const engine = isKnot(group) && group[0]!.engine;
  if (engine === "sqlite") yield* ["SAVEPOINT sample_cycle", "PRAGMA defer_foreign_keys = ON"];
  if (engine === "oracle") yield "SET CONSTRAINTS ALL DEFERRED";
  yield* statements;
  if (engine === "sqlite") yield "RELEASE sample_cycle";
  if (engine === "oracle") yield "SET CONSTRAINTS ALL IMMEDIATE";
}

function* each<Item>(items: readonly Item[], statementsOf: (item: Item) => Iterable<string>) {
  for (const item of items) yield* statementsOf(item);
}

const opening = ({ engine, tables }: SampleData) =>
  engine === "mysql" && tables.length > 0 ? ["SET NAMES utf8mb4"] : [];

export function* insertStatements(data: SampleData): Generator<string> {
  const tables = TableSql.allOf(data);
  const inserted = tables.filter(({ sample }) => sample.filledBy === undefined);
  yield* opening(data);
  for (const group of groupsOf(inserted))
    if (isKnot(group) && data.engine === "postgres")
      for (const run of runsOf(group)) yield together(group, run, (sql, positions) => sql.inserts(positions));
    else
      yield* deferred(
        group,
        each(group, (sql) => withOwnNumbers(sql, sql.inserts(all(sql)))),
      );
  yield* each(tables, (sql) => sql.links());
  const sequences = indexBy(data.schema.sequences, ({ name }) => [name]);
  yield* restarts(inserted, (name) => sequences(name)[0]?.options);
}

/** Some engines check each row as it goes, so a row goes in an earlier statement than the one that it refers to. */
function* leavesFirst(sql: TableSql): Generator<string> {
  const { depths } = sql.sample;
  if (!depths) return yield* sql.deletes(all(sql));
  const levels: number[][] = [];
  depths.forEach((depth, position) => (levels[depth] ??= []).push(position));
  yield* each(levels.reverse(), (level = []) => sql.deletes(level));
}

/** One block, so that a failure cannot leave a trigger off. */
function pastGuards(group: readonly TableSql[], statement: string): string {
  const turn = (state: string) =>
    group.flatMap(({ sample, name, quote }) =>
      sample.deleteGuards.map((trigger) => `ALTER TABLE ${name} ${state} TRIGGER ${quote.name(trigger)}`),
    );
  if (turn("DISABLE").length === 0) return statement;
  const body = [...turn("DISABLE"), statement, "SET CONSTRAINTS ALL IMMEDIATE", ...turn("ENABLE")].join(
    ";\n",
  );
  let tag = "$sample$";
  while (body.includes(tag)) tag = `$_${tag.slice(1)}`;
  return `DO ${tag} BEGIN\n${body};\nEND ${tag}`;
}

/** Removes the rows that `insertStatements` adds, and no others. */
export function* deleteStatements(data: SampleData): Generator<string> {
  const tables = TableSql.allOf(data);
  yield* opening(data);
  yield* each(tables, (sql) => sql.unlinks());
  for (const group of groupsOf(tables).reverse()) {
    yield* each(group, (sql) => sql.echoDeletes());
    if (isKnot(group) && data.engine === "postgres")
      for (const run of runsOf(group).reverse())
        yield pastGuards(
          group,
          together(group, run, (sql, positions) => sql.deletes(positions)),
        );
    else
      for (const statement of deferred(group, each(group.toReversed(), leavesFirst)))
        yield pastGuards(group, statement);
    // A trigger may have logged the deletion too.
    yield* each(group, (sql) => sql.echoDeletes());
  }
}
