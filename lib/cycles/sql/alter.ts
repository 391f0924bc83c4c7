/** How the engines that can alter a table in place do it. */
import type { TypedColumn, TypedTable } from "@/lib/engines/ddl/dialect";
import { MysqlPrinter } from "@/lib/engines/mysql/ddl/printer";
import { joined } from "@/lib/engines/sql/words";
import { sameColumns } from "@/lib/schema/keys";
import { sameName } from "@/lib/schema/names";
import { isOnJust } from "../junction";
import type { Alter } from "./change";

class MysqlColumns extends MysqlPrinter {
  definition(column: TypedColumn, table: TypedTable): string {
    return this.column({ ...column, notNull: undefined }, table);
  }
}

const unnamed = (engine: string, what: string) =>
  `${engine} has to drop ${what} by name, and makes up a name where the schema gives none.`;

export const alterMysql: Alter = ({ kind, reference, columns, before, junctionSql }, { schema, fitting }) => {
  const { quote } = fitting;
  const alter = `ALTER TABLE ${quote.qualified(before.table)}`;
  // MODIFY forgets whatever it is not told again.
  if (kind === "nullable")
    return columns.map(
      (it) => `${alter} MODIFY ${new MysqlColumns(schema, fitting).definition(it, before.table)}`,
    );
  const numbered = schema.references.filter(
    ({ name, from }) => name === undefined && sameName(from.table, before.table),
  );
  const name = reference.name ?? `${before.table.name}_ibfk_${numbered.indexOf(reference) + 1}`;
  return [
    ...junctionSql,
    `${alter} DROP FOREIGN KEY ${quote.name(name)}`,
    `${alter} ${columns.map((it) => `DROP COLUMN ${quote.name(it.name)}`).join(", ")}`,
  ];
};

export const alterMssql: Alter = (
  { kind, reference, columns, before: { table }, junctionSql },
  { fitting },
) => {
  const { quote } = fitting;
  const alter = `ALTER TABLE ${quote.qualified(table)}`;
  if (kind === "nullable")
    return columns.map(({ name, type, collation }) =>
      joined(
        alter,
        "ALTER COLUMN",
        quote.name(name),
        type.spelling,
        collation && `COLLATE ${collation}`,
        "NULL",
      ),
    );
  const names = reference.from.columns;
  const constraints = [
    reference.name,
    ...table.uniqueKeys.filter((key) => sameColumns(key.columns, names)).map(({ name }) => name),
    ...columns.filter((it) => it.default).map(({ defaultName }) => defaultName),
  ];
  if (constraints.includes(undefined)) return unnamed(fitting.label, "a column's constraints");
  return [
    "SET XACT_ABORT ON",
    "BEGIN TRANSACTION",
    ...junctionSql,
    ...constraints.map((name) => `${alter} DROP CONSTRAINT ${quote.name(name!)}`),
    ...table.indexes
      .filter((index) => isOnJust(index, names))
      .map(({ name }) => `DROP INDEX ${quote.name(name!)} ON ${quote.qualified(table)}`),
    `${alter} DROP COLUMN ${quote.names(names)}`,
    "COMMIT",
  ];
};

export const alterOracle: Alter = ({ kind, reference, columns, junctionSql }, { fitting, printer }) => {
  const { quote } = fitting;
  const alter = `ALTER TABLE ${quote.qualified(reference.from.table)}`;
  if (kind === "nullable") return columns.map(({ name }) => `${alter} MODIFY (${quote.name(name)} NULL)`);
  if (kind === "junction")
    return [...junctionSql, `${alter} DROP (${quote.names(reference.from.columns)}) CASCADE CONSTRAINTS`];
  if (reference.name === undefined) return unnamed(fitting.label, "the foreign key");
  return [
    `${alter} DROP CONSTRAINT ${quote.name(reference.name)}`,
    ...printer.addForeignKey({ ...reference, deferrable: "deferred" }),
  ];
};
