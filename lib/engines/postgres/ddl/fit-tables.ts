/** Makes keys, checks, indexes, partitioning and the rest of the model's SQL fit, or leaves them out by name. */
import type { Check, Key, Schema, Sequence, Table, View } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { columnsIn } from "../constraint-names";
import { tryParse } from "../parser";
import { storedType } from "../types";
import { fitExpression, type Use } from "./fit-expression";
import { fitIndex, fitOptions } from "./fit-indexes";
import { fits, trimSql } from "./fragments";
import type { Needs } from "./needs";
import { columnTypes, typeDescriber, type DescribeType, UNORDERED } from "./type-families";

function fitCheck(check: Check, owner: QualifiedName, use: Use, needs: Needs): Check[] {
  const fitted = fitExpression(check.expression, use, needs);
  if ("sql" in fitted) return [{ ...check, expression: fitted.sql }];
  needs.lose(
    "unfit-check",
    `The check "${check.name ?? check.expression}" of "${nameKey(owner)}" is left out: ${fitted.problem}.`,
  );
  return [];
}

/** Postgres keeps a key within each partition, so it must hold what the table is partitioned by. */
export function missingPartitionColumn(table: Table, columns: readonly string[]): string | undefined {
  const key = table.partitionBy?.replace(/^\w+/, "");
  return key && columnsIn(key, table.columns).find((name) => !columns.includes(name));
}

function fitKey(key: Key | undefined, table: Table, describe: DescribeType, needs: Needs): Key[] {
  if (!key) return [];
  const subject = `key (${key.columns.join(", ")}) of "${nameKey(table)}"`;
  const typeOf = (name: string) => table.columns.find((column) => column.name === name)?.type;
  const missing = [...key.columns, ...(key.include ?? [])].find((name) => !typeOf(name));
  const unordered =
    missing === undefined && key.columns.find((name) => UNORDERED.test(describe(typeOf(name)!).family));
  const unpartitioned = missingPartitionColumn(table, key.columns);
  const problem =
    (key.columns.length === 0 && "it has no columns") ||
    (missing !== undefined && `there is no column "${missing}"`) ||
    (unordered && `Postgres cannot compare the values of "${unordered}"`) ||
    (unpartitioned && `it lacks "${unpartitioned}", by which the table is partitioned`);
  if (problem) return (needs.lose("unfit-key", `The ${subject} is left out: ${problem}.`), []);
  if (key.withoutOverlaps) needs.needExtension("btree_gist");
  return [
    { ...key, columns: [...new Set(key.columns)], options: fitOptions(key.options, `the ${subject}`, needs) },
  ];
}

function fitHierarchy(table: Table, tables: ReadonlyMap<string, Table>, needs: Needs): Table {
  const lose = (what: string, why: string) =>
    needs.lose("unfit-hierarchy", `"${nameKey(table)}" is not ${what}: ${why}.`);
  const isPartitioned = (it: Table | undefined) =>
    !!it?.partitionBy && fits("CREATE TABLE t () PARTITION BY %", it.partitionBy);
  const parentsOf = (it: Table | undefined) =>
    it?.partitionOf ? [it.partitionOf.parent] : (it?.inherits ?? []);
  const ancestors = new Set(parentsOf(table).map(nameKey));
  for (const key of ancestors)
    for (const parent of parentsOf(tables.get(key))) ancestors.add(nameKey(parent));
  const isCircular = ancestors.has(nameKey(table));

  let { partitionBy, partitionOf } = table;
  if (partitionBy && !isPartitioned(table))
    partitionBy = lose("partitioned", `Postgres cannot read "${partitionBy}"`);
  if (partitionOf && (isCircular || !isPartitioned(tables.get(nameKey(partitionOf.parent)))))
    partitionOf = lose(
      "a partition",
      `there is no partitioned table "${nameKey(partitionOf.parent)}" above it`,
    );
  if (partitionOf && !fits("ALTER TABLE t ATTACH PARTITION p %", partitionOf.bound))
    partitionOf = lose("a partition", `Postgres cannot read "${partitionOf.bound}"`);
  const shapeOf = (it: Table | undefined) =>
    it?.columns
      .map(({ name, type }) => `${name} ${storedType(type).spelling}`)
      .sort()
      .join();
  if (
    partitionOf &&
    table.columns.length > 0 &&
    shapeOf(table) !== shapeOf(tables.get(nameKey(partitionOf.parent)))
  )
    partitionOf = lose("a partition", `its columns differ from those of "${nameKey(partitionOf.parent)}"`);
  const inherits = table.inherits?.filter(
    (parent) =>
      (tables.has(nameKey(parent)) && !isCircular) ||
      lose("an heir", `there is no table "${nameKey(parent)}" above it`),
  );
  return { ...table, partitionBy, partitionOf, inherits };
}

function fitTable(table: Table, describe: DescribeType, needs: Needs): Table {
  const columns = table.columns.map(({ name }) => name);
  const subject = `"${nameKey(table)}"`;
  return {
    ...table,
    primaryKey: fitKey(table.primaryKey, table, describe, needs)[0],
    uniqueKeys: table.uniqueKeys.flatMap((key) => fitKey(key, table, describe, needs)),
    indexes: table.indexes.flatMap((index) => {
      const lacking =
        index.unique &&
        missingPartitionColumn(
          table,
          index.parts.map(({ value }) => value),
        );
      if (lacking)
        needs.lose(
          "unfit-index",
          `An index of ${subject} is not unique: it lacks "${lacking}", by which the table is partitioned.`,
        );
      return fitIndex(lacking ? { ...index, unique: undefined } : index, table, describe, needs);
    }),
    checks: table.checks.flatMap((check) =>
      fitCheck(check, table, { columns, typeOf: columnTypes(table, describe), table: table.name }, needs),
    ),
    exclusions: table.exclusions?.filter(({ definition }) => {
      if (!fits("ALTER TABLE t ADD EXCLUDE %", definition))
        return needs.lose(
          "unfit-check",
          `The exclusion "${definition}" of ${subject} is left out: Postgres cannot read it.`,
        );
      const comparesPlainly = /gist/i.test(definition) && /\bwith\s*(?:=|<>)\s*[,)]/i.test(definition);
      if (comparesPlainly && !needs.hasExtensions) needs.needExtension("btree_gist");
      return true;
    }),
    options: fitOptions(table.options, subject, needs),
  };
}

function fitView(view: View, describe: DescribeType, needs: Needs): View[] {
  const query = trimSql(view.query);
  const subject = `"${nameKey(view)}"`;
  if (!("SelectStmt" in (tryParse(query) ?? {})))
    return (
      needs.lose("unfit-view", `The view ${subject} is left out: its query is not written for Postgres.`),
      []
    );
  if (!view.materialized && view.indexes?.length)
    needs.lose(
      "unfit-index",
      `The indexes of ${subject} are left out: only a materialized view can have them.`,
    );
  const indexes =
    view.materialized && view.indexes?.flatMap((index) => fitIndex(index, view, describe, needs));
  return [{ ...view, query, indexes, options: fitOptions(view.options, subject, needs) }];
}

function fitSequence(sequence: Sequence, tables: ReadonlyMap<string, Table>, needs: Needs): Sequence {
  let { options, ownedBy } = sequence;
  const lose = (what: string) =>
    needs.lose("unfit-options", `The sequence "${nameKey(sequence)}" is written without ${what}.`);
  if (options && !fits("CREATE SEQUENCE s %", options))
    options = lose(`"${options}", which Postgres cannot read`);
  const owner = ownedBy && tables.get(nameKey(ownedBy.table));
  if (
    ownedBy &&
    !(owner?.schema === sequence.schema && owner?.columns.some(({ name }) => name === ownedBy!.column))
  )
    ownedBy = lose(`its owner "${nameKey(ownedBy.table)}.${ownedBy.column}", which is not in its schema`);
  return { ...sequence, options, ownedBy };
}

export function fitTables(schema: Schema, needs: Needs): Schema {
  const describe = typeDescriber(schema);
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  return {
    ...schema,
    tables: schema.tables.map((table) => fitTable(fitHierarchy(table, tables, needs), describe, needs)),
    domains: schema.domains.map((it) => ({
      ...it,
      checks: it.checks.flatMap((check) => fitCheck(check, it, { columns: ["value"] }, needs)),
    })),
    views: schema.views.flatMap((view) => fitView(view, describe, needs)),
    sequences: schema.sequences.map((sequence) => fitSequence(sequence, tables, needs)),
  };
}
