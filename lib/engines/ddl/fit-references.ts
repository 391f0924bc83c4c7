/** Turns references into foreign keys that the engine accepts, with the junction tables and keys that they imply. */
import { describeEnd } from "@/lib/schema/elements";
import { junctionOf } from "@/lib/schema/junction";
import { areUnique, sameColumns, uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference, ReferenceAction, ReferenceEnd } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import { isNumeric, isTemporal, isTextual } from "../types/meaning";
import {
  columnOf,
  subjectOf,
  type Fitting,
  type TypedColumn,
  type TypedSchema,
  type TypedTable,
} from "./dialect";
import { whyNoKey } from "./fit-keys";
import { inDependencyOrder, indexBy } from "./order";

export const describeReference = ({ from, to }: Reference) =>
  `from ${describeEnd(from)} to ${describeEnd(to)}`;

export function loseReference(reference: Reference, problem: string, fitting: Fitting): [] {
  fitting.lose("unfit-reference", `The reference ${describeReference(reference)} is left out: ${problem}.`);
  return [];
}

const tablesOf = (schema: TypedSchema) => new Map(schema.tables.map((table) => [nameKey(table), table]));
const uniqueLists = (table: TypedTable) =>
  uniqueColumnLists([table.primaryKey, ...table.uniqueKeys], table.indexes);

/** Before names and types are fitted, so that those of the new tables are too. */
export function addJunctions(schema: TypedSchema, fitting: Fitting): TypedSchema {
  const tables = tablesOf(schema);
  const others = new Set([...schema.views, ...schema.sequences].map(nameKey));
  const columnsOf = ({ table, columns }: ReferenceEnd) =>
    columns.flatMap(
      (name) => (tables.has(nameKey(table)) && columnOf(tables.get(nameKey(table))!, name)) || [],
    );
  const references = schema.references.flatMap((reference) => {
    if (reference.inactive) return [];
    if (reference.cardinality !== "many-to-many") return [reference];
    const ends = [reference.from, reference.to];
    const keyless = ends.find(
      (end) =>
        columnsOf(end).length === 0 || !areUnique(end.columns, uniqueLists(tables.get(nameKey(end.table))!)),
    );
    if (keyless) return loseReference(reference, notUnique(keyless), fitting);
    const junction = junctionOf(reference, {
      freeName,
      columnsOf,
      isTaken: (name) => tables.has(nameKey(name)) || others.has(nameKey(name)),
    });
    const sources = ends.flatMap(columnsOf);
    const columns = junction.table.columns.map((column, at): TypedColumn => {
      const { meaning, isOwnType, collation } = sources[at]!;
      return { ...column, meaning, isOwnType, collation, sourceName: column.name };
    });
    tables.set(nameKey(junction.table), { ...junction.table, columns });
    return junction.references;
  });
  return { ...schema, tables: [...tables.values()], references };
}

const notUnique = (end: ReferenceEnd) => `${describeEnd(end)} is not unique. Make it a primary key or unique`;

/** Whether every value that the one can refer to is a value of its own kind. */
export const areAlike = ({ meaning: a }: TypedColumn, { meaning: b }: TypedColumn) =>
  a.kind === b.kind || [isNumeric, isTextual, isTemporal].some((test) => test(a) && test(b));

function fitRules(reference: Reference, holder: TypedTable, fitting: Fitting): Reference {
  const subject = describeReference(reference);
  const action = (event: "onDelete" | "onUpdate"): ReferenceAction | undefined => {
    const given = reference[event];
    const clause = `ON ${event.slice(2).toUpperCase()} ${given?.toUpperCase()}`;
    if (given === undefined) return undefined;
    if (event === "onDelete" && reference.onDeleteColumns)
      return fitting.lacks(`${clause} for some of the columns`, subject);
    // No engine differs much in these two: both refuse the change.
    if (!fitting.dialect.actions[event].includes(given))
      return /^(?:restrict|no action)$/.test(given) ? undefined : fitting.lacks(clause, subject);
    const isRequired = reference.from.columns.some((name) => columnOf(holder, name)!.notNull);
    if (given !== "set null" || !isRequired || fitting.engine === "sqlite") return given;
    return fitting.gather("unfit-action", `${clause} is left out, since the column cannot be null`, subject);
  };
  if (reference.matchFull && reference.from.columns.length > 1) fitting.lacks("MATCH FULL", subject);
  const isDeferrable = fitting.has("deferrable references") || !reference.deferrable;
  return {
    ...reference,
    onDelete: action("onDelete"),
    onUpdate: action("onUpdate"),
    deferrable: isDeferrable ? reference.deferrable : fitting.lacks("deferrable references", subject),
    notValid: fitting.isNative ? reference.notValid : undefined,
  };
}

export function fitReferences(schema: TypedSchema, fitting: Fitting): TypedSchema {
  const { dialect, label, isNative } = fitting;
  const tables = tablesOf(schema);
  const tableOf = (end: ReferenceEnd) => tables.get(nameKey(end.table))!;
  const columnsOf = (end: ReferenceEnd) => end.columns.map((name) => columnOf(tableOf(end), name)!);
  /** The columns whose type another foreign key rests on, and so can no longer change. */
  const settled = new Set<string>();
  const idsOf = ({ table, columns }: ReferenceEnd) => columns.map((name) => subjectOf(table, name));

  function makeUnique(end: ReferenceEnd, reason: string): true {
    const table = tableOf(end);
    tables.set(nameKey(table), { ...table, uniqueKeys: [...table.uniqueKeys, { columns: end.columns }] });
    fitting.report("info", "added-unique", `${describeEnd(end)} is made unique, since ${reason}.`);
    return true;
  }

  /** The reference with its columns in the order of a key at its target, after adding one that it implies. */
  function onKey(reference: Reference): Reference | undefined {
    const { from, to, cardinality } = reference;
    const table = tableOf(to);
    // Oracle's foreign key needs a constraint, and a unique index will not do.
    const lists = uniqueColumnLists(
      [table.primaryKey, ...table.uniqueKeys],
      fitting.engine === "oracle" ? [] : table.indexes,
    );
    const all = [...lists, ...table.indexes.map(({ parts }) => parts.map(({ value }) => value))];
    const startsWithEnd = (list: readonly string[]) => to.columns.every((name, at) => list[at] === name);
    // SQLite looks for the key only when a row changes.
    if (
      isNative &&
      (fitting.engine === "sqlite" || (dialect.refersToAnyIndex && all.some(startsWithEnd))) &&
      cardinality !== "one-to-one"
    )
      return reference;
    const key = lists.find((list) => sameColumns(list, to.columns));
    if (key)
      return {
        ...reference,
        from: { ...from, columns: key.map((name) => from.columns[to.columns.indexOf(name)]!) },
        to: { ...to, columns: key },
      };
    if (areUnique(to.columns, uniqueLists(table)))
      return makeUnique(to, "a foreign key needs a key on just these columns") && reference;
    if (isNative && (fitting.engine === "sqlite" || (dialect.refersToAnyIndex && all.some(startsWithEnd))))
      return reference;
    return cardinality === "one-to-one" && schema.engine === undefined
      ? makeUnique(to, "its reference is one-to-one") && reference
      : undefined;
  }

  function problemOf(reference: Reference): string | undefined {
    const { from, to } = reference;
    if (reference.period || (reference.notEnforced && !isNative))
      return `${label} has no ${reference.period ? "PERIOD" : "NOT ENFORCED"}`;
    if (from.columns.length !== to.columns.length) return "its ends differ in their number of columns";
    for (const end of [from, to]) {
      if (!tableOf(end)) return `there is no table ${subjectOf(end.table)}`;
      const problem =
        new Set(end.columns).size < end.columns.length
          ? "it names a column twice"
          : whyNoKey(tableOf(end), end.columns, fitting);
      if (problem) return problem;
    }
    const targets = columnsOf(to);
    const at = columnsOf(from).findIndex((column, position) => {
      const target = targets[position]!;
      return (
        !dialect.canRefer(column, target) &&
        (!areAlike(column, target) || settled.has(idsOf(from)[position]!))
      );
    });
    return at < 0
      ? undefined
      : `${label} cannot compare ${columnsOf(from)[at]!.type.spelling} with ${targets[at]!.type.spelling}. Give both ends one type`;
  }

  function alignTypes({ from, to }: Reference): void {
    const targets = columnsOf(to);
    const columns = tableOf(from).columns.map((column) => {
      const target = targets[from.columns.indexOf(column.name)];
      if (!target || dialect.canRefer(column, target)) return column;
      const { type, meaning, isOwnType, collation } = target;
      const change = `${column.type.spelling} is written as ${type.spelling}, the type that it refers to`;
      fitting.gather("aligned-type", change, subjectOf(from.table, column.name), "warning");
      return { ...column, type, meaning, isOwnType, collation };
    });
    tables.set(nameKey(from.table), { ...tableOf(from), columns });
    for (const id of [from, to].flatMap(idsOf)) settled.add(id);
  }

  function fit(reference: Reference): Reference[] {
    const { from, to, cardinality } = reference;
    if (isNative && tableOf(from) && !tableOf(to) && fitting.has("references to missing tables"))
      return [{ ...reference, notValid: true }];
    const problem = problemOf(reference);
    const fitted = problem === undefined ? onKey(reference) : undefined;
    if (!fitted) return loseReference(reference, problem ?? notUnique(to), fitting);
    alignTypes(reference);
    if (cardinality === "one-to-one" && !areUnique(from.columns, uniqueLists(tableOf(from))))
      makeUnique(from, "its reference is one-to-one");
    return [fitRules(fitted, tableOf(from), fitting)];
  }

  // A type is handed down a chain of references from its far end.
  const leaving = indexBy(schema.references, ({ from }) => idsOf(from));
  const ordered = inDependencyOrder(schema.references, ({ to }) => idsOf(to).flatMap(leaving));
  const fitted = new Map(ordered.map((reference) => [reference, fit(reference)]));
  return {
    ...schema,
    tables: [...tables.values()],
    references: schema.references.flatMap((it) => fitted.get(it)!),
  };
}
