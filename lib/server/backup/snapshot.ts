import { type ClientBase, escapeIdentifier } from "pg";
import { newId } from "../store/ids";
import { appliedMigrations, type Migration } from "../store/migrations";
import type { Backup, Part, Row } from "./backup-file";
import { findTables, type StoredTable, TRANSFER_SETTINGS } from "./catalog";

/** Rows are fetched by size, the larger the fewer at once, so that a fetch holds 8 MB or a single row. */
const SIZES = [
  { from: 0, below: 2 ** 13, atOnce: 1024 },
  { from: 2 ** 13, below: 2 ** 18, atOnce: 32 },
  { from: 2 ** 18, below: 2 ** 40, atOnce: 1 },
];

const AS_TEXT = { getTypeParser: () => (text: string) => text };

export interface Snapshot extends Backup {
  /** The tables that are another program's, and so are left out. */
  readonly others: readonly string[];
}

function sizeOfRow({ columns }: StoredTable): string {
  // The length of bytes is known without reading them.
  const lengths = columns.map(
    ({ name, type }) =>
      `coalesce(octet_length(${escapeIdentifier(name)}${type === "bytea" ? "" : "::text"}), 0)`,
  );
  return `0::bigint + ${lengths.join(" + ")}`;
}

/**
 * Every table as it is at one moment, or nothing if Crowfoot has never used the database. The client is not fit
 * for other work afterwards.
 *
 * A Postgres server keeps that moment for as long as the transaction lasts. A borrowed connection cannot be kept
 * that long, so there the cursors copy their rows to temporary files at once, and are read between others' queries.
 */
export async function takeSnapshot(
  client: ClientBase,
  known: readonly Migration[],
  isBorrowed = false,
): Promise<Snapshot | undefined> {
  await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${TRANSFER_SETTINGS}`);
  const migrations = await appliedMigrations(client, known);
  if (migrations.length === 0) return undefined;
  const { tables, others } = await findTables(client, known);
  const readings = tables.map((table) => ({
    table,
    columns: table.columns.map(({ name }) => name),
    cursors: SIZES.map((size) => ({ ...size, name: `backup_${newId()}` })),
  }));
  const declarations = readings.flatMap(({ table, columns, cursors }) =>
    cursors.map(
      ({ name, from, below }) =>
        `DECLARE ${name} NO SCROLL CURSOR ${isBorrowed ? "WITH" : "WITHOUT"} HOLD FOR
         SELECT ${columns.map(escapeIdentifier).join(", ")} FROM ${escapeIdentifier(table.name)}
         WHERE ${sizeOfRow(table)} BETWEEN ${from} AND ${below - 1}`,
    ),
  );
  await client.query([...declarations, isBorrowed ? "COMMIT" : ""].join(";"));

  async function* parts(): AsyncGenerator<Part> {
    for (const { table, columns, cursors } of readings) {
      yield { table: table.name, columns };
      for (const { name, atOnce } of cursors) {
        const fetch = { text: `FETCH ${atOnce} FROM ${name}`, rowMode: "array", types: AS_TEXT } as const;
        for (let rows; (rows = (await client.query<Row>(fetch)).rows).length > 0;) yield rows;
        await client.query(`CLOSE ${name}`);
      }
    }
  }
  return { createdAt: new Date().toISOString(), migrations, parts: parts(), others };
}
