/** Turns references into foreign keys that Postgres accepts, with the junction tables and keys that they imply. */
import { describeEnd } from "@/lib/schema/elements";
import { junctionOf } from "@/lib/schema/junction";
import { areUnique, sameColumns, uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference, ReferenceEnd, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { storedType } from "../types";
import { freeShortName } from "./fit-names";
import { missingPartitionColumn } from "./fit-tables";
import type { Needs } from "./needs";
import { canRefer, typeDescriber, UNORDERED } from "./type-families";

export function fitReferences(schema: Schema, needs: Needs): Schema {
  const describe = typeDescriber(schema);
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  const otherNames = new Set(
    [...schema.views, ...schema.sequences, ...schema.enums, ...schema.domains].map(nameKey),
  );
  const tableOf = (end: ReferenceEnd) => tables.get(nameKey(end.table))!;
  const columnsOf = (end: ReferenceEnd) =>
    end.columns.flatMap(
      (name) => tables.get(nameKey(end.table))?.columns.find((it) => it.name === name) ?? [],
    );

  /** A partition has the keys of the tables above it too. A foreign key cannot rest on a deferrable one. */
  function uniqueLists(table: Table, forReference = false): (readonly string[])[] {
    const keys = [table.primaryKey, ...table.uniqueKeys].filter((key) => !(forReference && key?.deferrable));
    const parent = table.partitionOf && tables.get(nameKey(table.partitionOf.parent));
    return [...uniqueColumnLists(keys, table.indexes), ...(parent ? uniqueLists(parent, forReference) : [])];
  }

  /** Returns whether it could. */
  function makeUnique(end: ReferenceEnd, reason: string): boolean {
    const table = tableOf(end);
    const isComparable = columnsOf(end).every(
      ({ type }) => type.name !== "json" && !UNORDERED.test(describe(type).family),
    );
    if (!isComparable || missingPartitionColumn(table, end.columns)) return false;
    tables.set(nameKey(table), { ...table, uniqueKeys: [...table.uniqueKeys, { columns: end.columns }] });
    needs.report("info", "added-unique", `${describeEnd(end)} is made unique, since ${reason}.`);
    return true;
  }

  function problemOfEnds({ from, to }: Reference): string | undefined {
    const broken = [from, to].find(
      (end) => new Set(columnsOf(end)).size !== end.columns.length || !end.columns.length,
    );
    if (broken) return `there is no ${describeEnd(broken)}`;
    return from.columns.length === to.columns.length
      ? undefined
      : "its ends differ in their number of columns";
  }

  /** Returns whether Postgres has a key there to refer to, after adding one that the reference implies. */
  function hasKey(end: ReferenceEnd, isImplied: boolean): boolean {
    if (uniqueLists(tableOf(end), true).some((list) => sameColumns(list, end.columns))) return true;
    if (areUnique(end.columns, uniqueLists(tableOf(end), true)))
      return makeUnique(end, "a foreign key needs a key on just these columns");
    return isImplied && makeUnique(end, "its reference is one-to-one");
  }

  const notUnique = (end: ReferenceEnd) =>
    `${describeEnd(end)} is not unique. Make it a primary key or unique`;

  function problemOf(reference: Reference): string | undefined {
    const { from, to, cardinality } = reference;
    const targets = columnsOf(to);
    const at = columnsOf(from).findIndex(
      ({ type }, position) => !canRefer(describe(type), describe(targets[position]!.type)),
    );
    if (at >= 0)
      return `Postgres cannot compare ${columnsOf(from)[at]!.type.spelling} with ${storedType(targets[at]!.type).spelling}. Give both ends one type`;
    if (tableOf(to).unlogged && !tableOf(from).unlogged) return `"${nameKey(to.table)}" is unlogged`;
    if (!hasKey(to, cardinality === "one-to-one")) return notUnique(to);
    if (cardinality === "one-to-one" && !areUnique(from.columns, uniqueLists(tableOf(from))))
      makeUnique(from, "its reference is one-to-one");
    return undefined;
  }

  /** No action may write to a generated column. */
  function sparingGenerated(reference: Reference): Reference {
    if (!columnsOf(reference.from).some(({ generated }) => generated)) return reference;
    const lose = (action: string) =>
      needs.lose(
        "unfit-action",
        `${action} of ${describeEnd(reference.from)} is left out: the column is generated.`,
      );
    const { onDelete, onUpdate } = reference;
    return {
      ...reference,
      onDelete: onDelete?.startsWith("set") ? lose("ON DELETE") : onDelete,
      onUpdate: /^(?:set|cascade)/.test(onUpdate ?? "") ? lose("ON UPDATE") : onUpdate,
    };
  }

  function addJunction(reference: Reference): Reference[] {
    const { table, references } = junctionOf(reference, {
      freeName: freeShortName,
      isTaken: (name) => tables.has(nameKey(name)) || otherNames.has(nameKey(name)),
      columnsOf: (end) => columnsOf(end).map(({ name, type }) => ({ name, type: storedType(type) })),
    });
    tables.set(nameKey(table), table);
    return references;
  }

  const references = schema.references.flatMap((reference) => {
    const { from, to, cardinality, inactive } = reference;
    if (inactive) return [];
    const isJunction = cardinality === "many-to-many";
    let problem = problemOfEnds(reference);
    const keyless = problem === undefined && isJunction && [from, to].find((end) => !hasKey(end, false));
    problem ??= isJunction ? (keyless ? notUnique(keyless) : undefined) : problemOf(reference);
    if (problem === undefined) return isJunction ? addJunction(reference) : [sparingGenerated(reference)];
    needs.lose(
      "unfit-reference",
      `The reference from ${describeEnd(from)} to ${describeEnd(to)} is left out: ${problem}.`,
    );
    return [];
  });
  return { ...schema, tables: [...tables.values()], references };
}
