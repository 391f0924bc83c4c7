/**
 * Settles the name of every key, check, index and foreign key. Postgres wants those with an index to be unique
 * in their schema, and the others in their table. A constraint stays unnamed only where Postgres is sure to
 * choose the usual name for it.
 */
import type { Schema, Table, View } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import {
  checkName,
  exclusionName,
  foreignKeyName,
  indexName,
  primaryKeyName,
  sequenceName,
  uniqueKeyName,
} from "../constraint-names";
import { isSerial } from "../types";
import { freeShortName, reportRename } from "./fit-names";
import type { Needs } from "./needs";

interface Nameable {
  readonly name?: string;
}

export interface Names {
  of(part: Nameable): string;
  /** Whether the DDL has to spell the name out. */
  needsSaying(part: Nameable): boolean;
}

interface Entry {
  readonly part: Nameable;
  readonly owner: Table | View;
  readonly scope: "index" | "constraint" | "both";
  readonly usual: (isTaken?: (name: string) => boolean) => string;
}

function entriesOf(schema: Schema): Entry[] {
  const entries: Entry[] = [];
  const tables = new Map(schema.tables.map((table) => [nameKey(table), table]));
  for (const owner of schema.tables) {
    const { name, primaryKey, columns } = owner;
    const add = (part: Nameable, scope: Entry["scope"], usual: Entry["usual"]) =>
      entries.push({ part, owner, scope, usual });
    if (primaryKey) add(primaryKey, "both", (isTaken) => primaryKeyName(name, isTaken));
    for (const key of owner.uniqueKeys) add(key, "both", (isTaken) => uniqueKeyName(name, key, isTaken));
    for (const it of owner.exclusions ?? [])
      add(it, "both", (isTaken) => exclusionName(name, it.definition, isTaken));
    for (const it of owner.checks)
      add(it, "constraint", (isTaken) => checkName(name, it.expression, columns, isTaken));
  }
  for (const owner of [...schema.tables, ...schema.views])
    for (const part of owner.indexes ?? [])
      entries.push({ part, owner, scope: "index", usual: (isTaken) => indexName(owner.name, part, isTaken) });
  for (const part of schema.references) {
    const owner = tables.get(nameKey(part.from.table))!;
    entries.push({
      part,
      owner,
      scope: "constraint",
      usual: (isTaken) => foreignKeyName(owner.name, part.from.columns, isTaken),
    });
  }
  return entries;
}

export function nameConstraints(schema: Schema, needs: Needs): Names {
  const inSchema = (owner: Table | View, name: string) => nameKey({ schema: owner.schema, name });
  const inTable = (owner: Table | View, name: string) => `${nameKey(owner)}\0${name}`;
  const relations = new Set([...schema.tables, ...schema.views, ...schema.sequences].map(nameKey));
  for (const table of schema.tables)
    for (const { name, identity, type } of table.columns)
      if (identity || isSerial(type)) relations.add(inSchema(table, sequenceName(table.name, name)));
  const constraints = new Set(
    schema.sqlObjects.flatMap(({ kind, table, name }) =>
      kind === "foreign key" && table ? [`${nameKey(table)}\0${name}`] : [],
    ),
  );
  const uses = new Map<string, number>();
  const settled = new Map<Nameable, Entry & { name: string }>();

  const entries = entriesOf(schema);
  for (const entry of [
    ...entries.filter(({ part }) => part.name),
    ...entries.filter(({ part }) => !part.name),
  ]) {
    const { part, owner, scope } = entry;
    const isTaken = (name: string) =>
      (scope !== "constraint" && relations.has(inSchema(owner, name))) ||
      (scope !== "index" && constraints.has(inTable(owner, name)));
    const name = part.name ? freeShortName(part.name, isTaken) : entry.usual(isTaken);
    if (part.name && name !== part.name)
      reportRename(needs, `"${part.name}" on "${nameKey(owner)}"`, part.name, name);
    if (scope !== "constraint") relations.add(inSchema(owner, name));
    if (scope !== "index") constraints.add(inTable(owner, name));
    uses.set(inSchema(owner, name), (uses.get(inSchema(owner, name)) ?? 0) + 1);
    settled.set(part, { ...entry, name });
  }
  return {
    of: (part) => settled.get(part)!.name,
    needsSaying(part) {
      const { name, owner, usual } = settled.get(part)!;
      return !!part.name || name !== usual() || uses.get(inSchema(owner, name))! > 1;
    },
  };
}
