import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import type { EngineId, Reference, ReferenceEnd } from "@/lib/schema/model";
import { freeName, nameKey, nameOfKey, type QualifiedName } from "@/lib/schema/names";

/** Each step of a path, with its ends in the direction of travel. */
export function stepsOf(fromKey: string, path: readonly Reference[]) {
  let here = fromKey;
  return path.map((reference) => {
    const [near, far] =
      nameKey(reference.from.table) === here
        ? [reference.from, reference.to]
        : [reference.to, reference.from];
    here = nameKey(far.table);
    return { reference, near, far };
  });
}

function quoterFor(engine: EngineId): (name: string) => string {
  if (engine === "mysql") return (name) => `\`${name.replaceAll("`", "``")}\``;
  if (engine === "mssql") return (name) => `[${name.replaceAll("]", "]]")}]`;
  return engine === "postgres" ? quoteIdentifier : (name) => `"${name.replaceAll('"', '""')}"`;
}

/** A query that follows a join path. A many-to-many step goes through the junction table that the DDL makes for it. */
export function joinSql(fromKey: string, path: readonly Reference[], engine: EngineId = "postgres"): string {
  const quote = quoterFor(engine);
  const aliases = new Set<string>();
  /** The table as FROM names it, and as the conditions do. */
  const source = (table: QualifiedName) => {
    const alias = freeName(table.name, (name) => aliases.has(name));
    aliases.add(alias);
    const name = [table.schema ?? [], table.name].flat().map(quote).join(".");
    return { clause: alias === table.name ? name : `${name} ${quote(alias)}`, alias: quote(alias) };
  };
  let previous = source(nameOfKey(fromKey));
  const lines = ["SELECT *", `FROM ${previous.clause}`];
  const join = (table: QualifiedName, columns: readonly string[], previousColumns: readonly string[]) => {
    const next = source(table);
    const pairs = columns.map(
      (column, at) => `${next.alias}.${quote(column)} = ${previous.alias}.${quote(previousColumns[at]!)}`,
    );
    lines.push(`JOIN ${next.clause} ON ${pairs.join(" AND ")}`);
    previous = next;
  };
  const inJunction = ({ table, columns }: ReferenceEnd) => columns.map((column) => `${table.name}_${column}`);
  for (const { reference, near, far } of stepsOf(fromKey, path)) {
    if (reference.cardinality !== "many-to-many") join(far.table, far.columns, near.columns);
    else {
      const { from, to } = reference;
      join({ ...from.table, name: `${from.table.name}_${to.table.name}` }, inJunction(near), near.columns);
      join(far.table, far.columns, inJunction(far));
    }
  }
  return `${lines.join("\n")};\n`;
}
