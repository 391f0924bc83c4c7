/** Foreign keys, and what lets a row be inserted before the row that it refers to. */
import { isInnodb } from "@/lib/engines/mysql/options";
import { isSerial } from "@/lib/engines/postgres/types";
import type { Column, EngineId, Reference, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

/** `itself` is a required reference to the same table, which the first row meets by referring to itself. */
export type Slack = "unenforced" | "nullable" | "deferred" | "deferrable" | "itself";

export interface Link {
  readonly reference: Reference;
  readonly from: Table;
  readonly to: Table;
  /** Absent where the key is required and checked at once. */
  readonly slack?: Slack;
}

export const hasDeferral = (engine: EngineId) =>
  engine === "postgres" || engine === "sqlite" || engine === "oracle";

/** Only PostgreSQL has MATCH FULL, under which a key is null in all of its columns or in none. */
export const isMatchFull = ({ matchFull }: Reference, engine: EngineId) =>
  !!matchFull && engine === "postgres";

export const columnsOf = (table: Table, names: readonly string[]) =>
  names.flatMap((name) => table.columns.find((column) => column.name === name) ?? []);

/** Whether the column takes no null for a reason other than its own NOT NULL. */
export function isAlwaysFilled({ identity, type }: Column, { domains }: Schema): boolean {
  if (identity || isSerial(type)) return true;
  // Domains in DBML can go round in a circle.
  for (let base = type, left = domains.length; left > 0 && base.dimensions === 0; left--) {
    const key = nameKey(base);
    const domain = domains.find((it) => it.name === base.name && nameKey(it) === key);
    if (!domain || domain.notNull) return !!domain;
    base = domain.type;
  }
  return false;
}

export function takesNull(column: Column, schema: Schema, engine: EngineId): boolean {
  const isLaxKey = column.nullableKey && engine === "sqlite" && schema.engine === "sqlite";
  return (!column.notNull || !!isLaxKey) && !isAlwaysFilled(column, schema);
}

function isEnforced({ reference, from }: Link, schema: Schema, engine: EngineId): boolean {
  if (reference.notEnforced) return false;
  if (engine === "snowflake") return /\bhybrid\b/i.test(from.options ?? "");
  return engine !== "mysql" || schema.engine !== "mysql" || isInnodb(from);
}

export function slackOf(link: Link, schema: Schema, engine: EngineId): Slack | undefined {
  const { reference, from, to } = link;
  if (!isEnforced(link, schema, engine)) return "unenforced";
  const isNullable = (name: string) => {
    const column = from.columns.find((it) => it.name === name);
    return !!column && takesNull(column, schema, engine);
  };
  const { columns } = reference.from;
  if (isMatchFull(reference, engine) ? columns.every(isNullable) : columns.some(isNullable))
    return "nullable";
  if (reference.deferrable === "deferred" && hasDeferral(engine)) return "deferred";
  // SQLite has no SET CONSTRAINTS, so there a key that is only deferrable is like any other.
  if (reference.deferrable && hasDeferral(engine) && engine !== "sqlite") return "deferrable";
  return from === to ? "itself" : undefined;
}
