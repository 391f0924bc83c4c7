import { freeName } from "@/lib/schema/names";
import type { Alter } from "./change";

const PREFACE =
  "-- SQLite cannot do this by ALTER, so the table is made again as the schema has it.\n" +
  "-- Run it outside any transaction, and stop at an error (sqlite3 -bail).\n";

export const rebuildSqlite: Alter = ({ after: { table, references }, junctionSql }, writing) => {
  const { schema, fitting, printer } = writing;
  const { quote } = fitting;
  const isSame = (a: string, b?: string) => a.toLowerCase() === b?.toLowerCase();
  const relations = [...schema.tables, ...schema.views, ...schema.tables.flatMap(({ indexes }) => indexes)];
  const old = freeName(`${table.name}_old`, (name) => relations.some((it) => isSame(name, it.name)));
  const [create, ...others] = printer.table(table, references);
  const columns = quote.names(table.columns.filter(({ generated }) => !generated).map(({ name }) => name));
  const name = quote.name(table.name);
  // Numbering goes on from the highest that was ever given, which a deleted row may have had.
  const numbering = [
    `DELETE FROM sqlite_sequence WHERE name = ${quote.string(table.name)}`,
    `UPDATE sqlite_sequence SET name = ${quote.string(table.name)} WHERE name = ${quote.string(old)}`,
  ];
  return [
    // With these two, other tables' keys and views keep the name, and do not follow the old table.
    `${PREFACE}PRAGMA foreign_keys = OFF`,
    "PRAGMA legacy_alter_table = ON",
    "BEGIN",
    ...junctionSql,
    `ALTER TABLE ${name} RENAME TO ${quote.name(old)}`,
    create!,
    `INSERT INTO ${name} (${columns}) SELECT ${columns} FROM ${quote.name(old)}`,
    ...(table.columns.some(({ identity }) => identity && !identity.rowid) ? numbering : []),
    `DROP TABLE ${quote.name(old)}`,
    ...others.filter((sql) => sql.startsWith("CREATE")),
    ...schema.sqlObjects.filter((it) => isSame(table.name, it.table?.name)).flatMap((it) => printer.kept(it)),
    "COMMIT",
    "PRAGMA legacy_alter_table = OFF",
    "PRAGMA foreign_keys = ON",
  ];
};
