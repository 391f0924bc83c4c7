/** Which table a file holds the rows of. */
import { didYouMean } from "@/lib/dbml/suggest";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import { findTable } from "@/lib/schema/lookup";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { DataFile } from "../request";
import { looseName, tableInHeading } from "./headings";
import { findHeader, readHead, type Head } from "./sheet";

export const stemOf = (path: string) =>
  path
    .split(/[\\/]/)
    .at(-1)!
    .replace(/(?:\.(?:csv|tsv|tab|txt|gz|xlsx?|ods))+$/i, "");

export function tableMatcher(schema: Schema) {
  const names = schema.tables.map((table) => ({
    table,
    bare: looseName(table.name),
    whole: looseName(`${table.schema ?? "public"}${table.name}`),
  }));

  /** Several, where tables in different schemas share the name. */
  function named(name: string): Table[] {
    const exact = findTable(schema, name);
    const wanted = looseName(name);
    if (exact || !wanted) return exact ? [exact] : [];
    return names.filter(({ bare, whole }) => bare === wanted || whole === wanted).map(({ table }) => table);
  }

  /** A name such as "Export - orders (2)" only hints at a table, and each heading must bear it out. */
  function hinted(stem: string, head: Head): Table | undefined {
    const wanted = looseName(stem);
    const fitting = names
      .filter(({ table, bare }) => {
        const header = bare && wanted.includes(bare) && findHeader(head, table);
        return header && header.headings.every((it, at) => !it || header.columns[at] !== undefined);
      })
      .sort((a, b) => b.bare.length - a.bare.length);
    return fitting[0]?.bare === fitting[1]?.bare ? undefined : fitting[0]?.table;
  }

  function chosen(name: string): Table {
    const [table, other] = named(name);
    if (table && !other) return table;
    const message = table
      ? `Several tables are called "${name}". Give its schema too, as in "${nameKey(table)}".`
      : `The model has no table "${name}".${didYouMean(name, schema.tables.map(nameKey))}`;
    throw new InputError("unknown-table", message);
  }

  return async (file: DataFile, encoding?: string): Promise<Table | undefined> => {
    if (file.table !== undefined) return file.table === null ? undefined : chosen(file.table);
    const head = await readHead(file, encoding).catch((error: unknown): Head => {
      if (isInputError(error) && error.code === "unreadable-file") return [];
      throw error;
    });
    const declared = head[0]?.rows.flatMap(({ cells }) => tableInHeading(cells[0]!) ?? [])[0];
    const stem = stemOf(file.name);
    const [table, other] = [named(declared ?? ""), named(stem)].find((it) => it.length > 0) ?? [];
    return table && !other ? table : hinted(stem, head);
  };
}
