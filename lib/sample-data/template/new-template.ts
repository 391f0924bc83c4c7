/** A template that lists every table and column, and changes nothing until it is filled in. */
import type { OutputFile } from "@/lib/formats/format";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Choices } from "./apply";
import { tablesToFill } from "./tables-to-fill";
import { DEFAULT_ROWS } from "./template";

const GUIDE = `# Sample data for \`crowfoot sample-data --template\`. What is left empty is chosen by name and type.
#
#   email: internet.email                    a Faker method
#   bio: { faker: lorem.words, args: [5] }   one with arguments
#   role: [admin, member]                    one of these; with odds, { values: [...], weights: [1, 9] }
#   age: { min: 18, max: 90 }                numbers, dates or times
#   country: { value: NL }                   always the same
#   number: { sequence: "INV-{n}" }          counts up; start and step are optional
#   phone: { nulls: 0.5 }                    the share of nulls, alone or beside any of these
`;

const yamlKey = (name: string) =>
  /^[a-z_][\w.]*$/i.test(name) && !/^(?:null|true|false|yes|no|on|off|y|n)$/i.test(name)
    ? name
    : JSON.stringify(name);

export function newTemplate(
  schema: Schema,
  { rows = DEFAULT_ROWS, seed = 1, tables: names }: Omit<Choices, "engine">,
  syntax: "yaml" | "json",
): OutputFile & { content: string } {
  const columnKey = (table: string, column: string) => JSON.stringify([table, column]);
  const foreignKeys = new Set(
    schema.references
      .filter(({ inactive, cardinality }) => !inactive && cardinality !== "many-to-many")
      .flatMap(({ from }) => from.columns.map((column) => columnKey(nameKey(from.table), column))),
  );
  const columnsOf = (table: Table) =>
    table.columns.filter(
      ({ name, generated }) => !generated && !foreignKeys.has(columnKey(nameKey(table), name)),
    );
  const tables = tablesToFill(schema, names);

  if (syntax === "json") {
    const entries = tables.map((table) => [
      nameKey(table),
      { rows: null, columns: Object.fromEntries(columnsOf(table).map(({ name }) => [name, null])) },
    ]);
    const content = `${JSON.stringify({ rows, seed, tables: Object.fromEntries(entries) }, null, 2)}\n`;
    return { name: "sample-data.json", content };
  }
  const lines = tables.flatMap((table) => [
    `  ${yamlKey(nameKey(table))}:`,
    "    rows:",
    "    columns:",
    ...columnsOf(table).map(
      ({ name, type }) => `      ${yamlKey(name)}: # ${type.spelling.replace(/[\s\p{C}]+/gu, " ")}`,
    ),
  ]);
  return {
    name: "sample-data.yaml",
    content: `${GUIDE}\nrows: ${rows}\nseed: ${seed}\ntables:\n${lines.join("\n")}\n`,
  };
}
