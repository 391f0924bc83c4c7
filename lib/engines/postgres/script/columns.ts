import type { ColumnDef, Constraint } from "libpg-query";
import { parseColumnType } from "@/lib/schema/column-type";
import { nodesOf } from "../parser";
import { quoteIdentifier } from "../quote";
import { nextValueOf } from "../sequence-default";
import { isOwnTypeName, isSerial, storedType } from "../types";
import type { Catalog } from "./catalog";
import { expandStars, usesOfColumn } from "./column-uses";
import { columnConstraints } from "./constraints";
import { keepSql } from "./kept-sql";
import { collationName } from "./parameters";
import { addColumnSequence, dropSequence } from "./sequences";
import { columnOf, type ColumnState, type Sql, type TableState } from "./state";
import type { Statement } from "./statement";
import { removePart } from "./table-parts";
import { typeSpelling } from "./type-names";

export function setType(catalog: Catalog, table: TableState, column: ColumnState, text: string): void {
  const type: Sql = {
    text,
    form: "type",
    table,
    drop: () => column.type === type && dropColumn(catalog, table, column),
  };
  column.type = isOwnTypeName(text.replace(/[([].*/, "")) ? type : catalog.track(type);
}

export function setDefault(catalog: Catalog, column: Pick<ColumnState, "default">, text: string | undefined) {
  const drop = () => column.default === sql && delete column.default;
  const sql = text === undefined ? undefined : keepSql(catalog, text, "expression", drop);
  column.default = sql;
}

export function setGenerated(
  catalog: Catalog,
  table: TableState,
  column: ColumnState,
  text: string,
  virtual: boolean,
) {
  const drop = () => column.generated?.expression === expression && dropColumn(catalog, table, column);
  const expression = keepSql(catalog, text, "expression", drop, table);
  column.generated = { expression, virtual };
}

export function setIdentity(
  catalog: Catalog,
  table: TableState,
  column: ColumnState,
  node: Constraint,
): void {
  const sequence = addColumnSequence(catalog, table, column, node.options);
  column.identity = { always: node.generated_when === "a", sequence };
  column.notNull = true;
}

/** Keeps what an `ALTER COLUMN` says of storage or statistics. */
export function tuneColumn(
  table: TableState,
  column: ColumnState,
  topic: string,
  action: string | undefined,
) {
  table.settings.set(`${topic} of ${column.name}`, () =>
    action && table.columns.includes(column)
      ? `ALTER COLUMN ${quoteIdentifier(column.name)} ${action}`
      : undefined,
  );
}

export function appendColumn(catalog: Catalog, table: TableState, name: string, type: string): ColumnState {
  const column = { name } as ColumnState;
  setType(catalog, table, column, type);
  table.columns.push(column);
  return column;
}

/** What a partition, an heir or a `LIKE` always takes of a column, and on request its expressions. */
export function copyColumn(
  catalog: Catalog,
  source: ColumnState,
  table: TableState,
  takes = { defaults: true, generated: true },
): ColumnState {
  const column = columnOf(table, source.name) ?? appendColumn(catalog, table, source.name, source.type.text);
  column.notNull ||= source.notNull;
  column.collation ??= source.collation;
  if (takes.defaults && !column.default) setDefault(catalog, column, source.default?.text);
  if (takes.generated && source.generated && !column.generated)
    setGenerated(catalog, table, column, source.generated.expression.text, source.generated.virtual);
  return column;
}

/** A default runs up to the next clause of its column or domain. */
export function defaultText(
  statement: Statement,
  node: Constraint,
  clauses: readonly { location?: number }[],
) {
  const first = statement.find("default", statement.indexAt(node.location)) + 1;
  const later = clauses.map(({ location }) => statement.indexAt(location)).filter((index) => index > first);
  return statement.expression(statement.tokens.slice(first, Math.min(statement.find(",", first), ...later)));
}

/** Adds the column, or adds to the one that a parent gave. Returns the constraints that are still to add. */
export function defineColumn(statement: Statement, table: TableState, node: ColumnDef): Constraint[] {
  const { catalog } = statement;
  const name = node.colname!;
  const spelling = node.typeName && typeSpelling(statement, node.typeName);
  const type = spelling?.endsWith("serial") ? parseColumnType(spelling) : undefined;
  const serial = type && isSerial(type) ? storedType(type).spelling : undefined;
  const column = columnOf(table, name) ?? appendColumn(catalog, table, name, serial ?? spelling ?? "text");
  column.inherited = false;
  if (node.collClause) column.collation = collationName(node.collClause.collname);
  if (node.storage_name)
    tuneColumn(table, column, "storage", `SET STORAGE ${node.storage_name.toUpperCase()}`);
  if (node.compression)
    tuneColumn(table, column, "compression", `SET COMPRESSION ${quoteIdentifier(node.compression)}`);
  if (serial) {
    setDefault(catalog, column, nextValueOf(addColumnSequence(catalog, table, column)));
    column.notNull = true;
  }
  const clauses = [...nodesOf("Constraint", node.constraints), ...(node.collClause ? [node.collClause] : [])];
  const constraints = columnConstraints(name, node.constraints);
  for (const constraint of constraints) {
    if (constraint.contype === "CONSTR_DEFAULT")
      setDefault(catalog, column, defaultText(statement, constraint, clauses));
    if (constraint.contype === "CONSTR_IDENTITY") setIdentity(catalog, table, column, constraint);
    if (constraint.contype === "CONSTR_GENERATED") {
      const expression = statement.parenthesized(constraint.location);
      setGenerated(catalog, table, column, expression, constraint.generated_kind === "v");
    }
  }
  return constraints;
}

/** Everything that names the column goes with it. */
export function dropColumn(catalog: Catalog, table: TableState, column: ColumnState): void {
  if (!table.columns.includes(column) || !catalog.relations.has(table)) return;
  const { name } = column;
  expandStars(catalog, table);
  const uses = usesOfColumn(catalog, table, name);
  table.columns = table.columns.filter((other) => other !== column);
  for (const [sql] of uses) sql.drop();
  for (const part of [...table.constraints, ...table.indexes]) {
    const columns =
      part.kind === "index" ? part.parts.map(({ value }) => value) : "columns" in part ? part.columns : [];
    if (columns.includes(name) || ("include" in part && part.include?.includes(name)))
      removePart(catalog, part);
  }
  for (const key of table.referencedBy) if (key.targetColumns.includes(name)) removePart(catalog, key);
  for (const sequence of table.sequences)
    if (sequence.owner?.column === column) dropSequence(catalog, sequence);
}
