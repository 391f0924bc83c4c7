/** Marks that no Postgres statement bears. They are looked for only where Postgres's parser has failed. */
const DIALECTS: readonly (readonly [name: string, marks: RegExp])[] = [
  [
    "SQL Server",
    /^[ \t]*GO[ \t]*$|\[dbo\]\.|\bIDENTITY ?\( ?\d+ ?,|\b(?:NON)?CLUSTERED\b|CHAR\]? ?\(MAX\)/im,
  ],
  [
    "MySQL",
    /\bENGINE ?= ?\w|\bAUTO_INCREMENT\b|\bCHARSET\b|\bINT(?:\(\d+\))? UNSIGNED\b|\bON UPDATE CURRENT_T/i,
  ],
  [
    "SQLite",
    /^PRAGMA\b|\bAUTOINCREMENT\b|\bWITHOUT ROWID\b|\bCREATE VIRTUAL TABLE\b|\bsqlite_(?:sequence|stat)|\browid ?=/i,
  ],
  ["Oracle", /\bN?VARCHAR2\b|\bNUMBER ?\(\d|^(?:rem|prompt|conn(?:ect)?)\s/im],
  ["MySQL or SQLite", /\bTABLE (?:IF NOT EXISTS )?`/i],
  ["SQL Server or SQLite", /\bTABLE (?:IF NOT EXISTS )?\[/i],
];

/** The engine for which unreadable statements seem to be written. */
export function otherDialectOf(statements: readonly string[]): string | undefined {
  return DIALECTS.find(([, marks]) => statements.some((sql) => marks.test(sql)))?.[0];
}

/** Whether a statement shows the whole script to be another engine's, however much of it Postgres can read. */
export function isOtherEnginesCommand(sql: string): boolean {
  return /^(?:PRAGMA|CREATE VIRTUAL TABLE|CREATE TABLE sqlite_\w+|DELIMITER|UNLOCK TABLES)\b|^(?:GO$|rem\s|exit$)|\browid ?=/im.test(
    sql,
  );
}
