/** Leaves out what the engine has no place for, and what only the source's engine understands. */
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Check, Index, IndexPart, Key, KeyPart, Table } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import {
  subjectOf,
  type Feature,
  type Fitting,
  type TypedColumn,
  type TypedSchema,
  type TypedTable,
} from "./dialect";

export const describeIndex = (table: QualifiedName, { name, parts }: Pick<Index, "name" | "parts">) =>
  name === undefined
    ? `(${parts.map(({ value }) => value).join(", ")}) of ${subjectOf(table)}`
    : subjectOf(table, name);

export const describeKey = (table: QualifiedName, { name, columns }: Key) =>
  describeIndex(table, { name, parts: columns.map((value) => ({ kind: "column", value })) });

/** These serve searches that no B-tree on their columns would, and a B-tree refuses the long values that they take. */
const SPECIAL_METHODS = /xml|columnstore|^2d|^(?:fulltext|spatial|vector|gin|gist|spgist|hnsw|ivfflat)$/;
/** These ask for what every other engine does anyway. */
const USUAL_OPTIONS = /\b(?:(?:CHARSET=|CHARACTER SET )utf8\w*|ROW_FORMAT=\w+|ENGINE=InnoDB|NONCLUSTERED)/gi;

const isSharedMethod = ({ method = "" }: Index, { engine, source }: Fitting) =>
  engine === "mysql" && (method === "fulltext" || (method === "spatial" && source.engine === undefined));

export function withoutSpecialIndexes<Holder extends Table>(table: Holder, fitting: Fitting): Holder {
  const isKept = (index: Index) =>
    fitting.isNative ||
    index.unique ||
    isSharedMethod(index, fitting) ||
    !SPECIAL_METHODS.test(index.method ?? "") ||
    fitting.lacks(`${index.method} indexes`, describeIndex(table, index));
  return { ...table, indexes: table.indexes.filter(isKept) };
}

/** Reports another engine's options of a table, column, key or index. */
export function loseOptions(options: string | undefined, subject: string, fitting: Fitting): undefined {
  const said = options
    ?.replace(USUAL_OPTIONS, "")
    .trim()
    .replace(/^(.{60}).+/s, "$1…");
  if (said)
    fitting.gather("foreign-options", `Left out, since ${fitting.label} does not take ${said}`, subject);
}

export function fitFeatures(schema: TypedSchema, fitting: Fitting): TypedSchema {
  const { isNative, label } = fitting;
  const author = schema.engine ? ENGINE_LABELS[schema.engine] : "another engine";
  const never = (value: unknown, what: string, subject: string) =>
    value === undefined ? undefined : fitting.lacks(what, subject);
  const ifHas = <Value>(value: Value | undefined, feature: Feature, subject: string) =>
    fitting.has(feature) ? value : never(value, feature, subject);
  const ifNative = <Value>(value: Value | undefined, what: string, subject: string) =>
    isNative || value === undefined
      ? value
      : fitting.gather(
          `foreign-${what.replaceAll(" ", "-")}`,
          `These have ${what} of ${author}'s, which ${label} does not take`,
          subject,
        );

  const options = (value: string | undefined, subject: string) =>
    isNative ? value : loseOptions(value, subject, fitting);

  const fitColumn = (column: TypedColumn, subject: string): TypedColumn => ({
    ...column,
    collation: ifNative(column.collation, "a collation", subject),
    options: options(column.options, subject),
    defaultName: isNative ? column.defaultName : never(column.defaultName, "names for defaults", subject),
    notNullName: isNative ? column.notNullName : never(column.notNullName, "names for NOT NULL", subject),
    inherited: undefined,
  });

  const fitPart = <Part extends KeyPart & Partial<IndexPart>>(part: Part, subject: string): Part => ({
    ...part,
    collation: ifNative(part.collation, "a collation", subject),
    prefixLength: ifHas(part.prefixLength, "prefix lengths", subject),
    nulls: never(part.nulls, "order for nulls", subject),
    operatorClass: never(part.operatorClass, "operator classes", subject),
  });

  const shared = (item: Key | Index, subject: string) => ({
    include: ifHas(item.include, "included columns", subject),
    // SQL Server's keys take only one null as it is.
    nullsNotDistinct:
      fitting.engine === "mssql"
        ? item.nullsNotDistinct
        : never(item.nullsNotDistinct, "NULLS NOT DISTINCT", subject),
    options: options(item.options, subject),
  });

  function fitKey(key: Key | undefined, table: TypedTable): Key[] {
    if (!key) return [];
    const subject = describeKey(table, key);
    // Without its period it would be another rule, so nothing of it stays.
    if (key.withoutOverlaps) return fitting.lacks("keys WITHOUT OVERLAPS", subject) ?? [];
    const parts = key.parts?.map((part) => fitPart(part, subject));
    return [
      {
        ...key,
        ...shared(key, subject),
        parts,
        deferrable: ifHas(key.deferrable, "deferrable keys", subject),
      },
    ];
  }

  function fitIndex(index: Index, table: TypedTable): Index {
    const subject = describeIndex(table, index);
    const method = index.method === "btree" ? undefined : index.method;
    return {
      ...index,
      ...shared(index, subject),
      parts: index.parts.map((part) => fitPart(part, subject)),
      method:
        isNative || isSharedMethod(index, fitting) || method === undefined
          ? method
          : fitting.gather("index-method", `These are not ${method} indexes in ${label}`, subject),
    };
  }

  const fitCheck = (check: Check, table: TypedTable): Check[] => {
    const subject =
      check.name === undefined
        ? `(${check.expression}) of ${subjectOf(table)}`
        : subjectOf(table, check.name);
    if (check.notEnforced && !isNative) return fitting.lacks("checks that are not enforced", subject) ?? [];
    return ifHas([{ ...check, notValid: isNative ? check.notValid : undefined }], "checks", subject) ?? [];
  };

  function fitTable(table: TypedTable): TypedTable[] {
    const subject = subjectOf(table);
    if (table.columns.length === 0) return fitting.lacks("tables without columns", subject) ?? [];
    if (table.partitionOf)
      fitting.gather("partitions", `These partitions are written as tables of their own`, subject);
    if (table.inherits)
      fitting.gather("inheritance", `These have their parents' columns, but do not inherit`, subject);
    for (const { name, definition } of table.exclusions ?? [])
      fitting.lacks("exclusion constraints", subjectOf(table, name ?? definition));
    return [
      {
        ...table,
        columns: table.columns.map((column) => fitColumn(column, subjectOf(table, column.name))),
        primaryKey: fitKey(table.primaryKey, table)[0],
        uniqueKeys: table.uniqueKeys.flatMap((key) => fitKey(key, table)),
        indexes: withoutSpecialIndexes(table, fitting).indexes.map((index) => fitIndex(index, table)),
        checks: table.checks.flatMap((check) => fitCheck(check, table)),
        exclusions: undefined,
        partitionBy: ifNative(table.partitionBy, "partitioning", subject),
        partitionOf: undefined,
        inherits: undefined,
        unlogged: never(table.unlogged, "unlogged tables", subject),
        options: options(table.options, subject),
      },
    ];
  }

  const sqlObjects = schema.sqlObjects.filter((object) =>
    object.kind === "signature"
      ? fitting.gather("unfit-sql", "Left out, since only its signature is known", subjectOf(object))
      : object.engine === fitting.engine ||
        fitting.gather(
          "unfit-sql",
          `Left out, since it is SQL for ${ENGINE_LABELS[object.engine]}`,
          `${object.kind} "${nameKey(object)}"`,
        ),
  );
  return { ...schema, tables: schema.tables.flatMap(fitTable), sqlObjects };
}
