/** Checked tables as the TSV files that an AnVIL workspace imports. */
import { isTextual } from "@/lib/engines/types/meaning";
import { InputError, type Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema, Table } from "@/lib/schema/model";
import { freeName } from "@/lib/schema/names";
import { guardedCell } from "@/lib/structured/delimited";
import { tableInHeading, withoutLoadPrefix } from "./files/headings";
import { tableMatcher } from "./files/match";
import { KeyIndex } from "./key-index";
import type { DataFile, ReadingOptions } from "./request";
import { ENTITY_ID } from "./rules/column-rules";
import { modelContext, tableRules, type TableRules } from "./rules/table-rules";
import { TableFile } from "./table-file";

export interface LoadFile {
  readonly name: string;
  /** Throws an `InputError` at a row that can have no id. */
  readonly content: AsyncIterable<string>;
}

type Warn = (diagnostic: Diagnostic) => void;

const quoted = (cell: string) => (/[\t\n\r]|^"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const lineOf = (cells: readonly string[]) => `${cells.map(quoted).join("\t")}\n`;
const entityType = (name: string) => name.replace(/[^\p{L}\p{N}_-]/gu, "_");

/** The columns of a file that the model lacks. They are written too, so that nothing is lost. */
const extraCells = ({ header }: TableFile) =>
  new Map(
    header.headings.flatMap((heading, cell) =>
      heading && header.columns[cell] === undefined && tableInHeading(heading) === undefined
        ? [[withoutLoadPrefix(heading), cell] as const]
        : [],
    ),
  );

async function* membershipLines(
  { table, set, columns }: TableRules,
  files: readonly TableFile[],
  warn: Warn,
) {
  const { id, member, of } = set!;
  const seen = new KeyIndex();
  yield lineOf([`membership:${entityType(table.name)}_id`, entityType(of)]);
  for (const file of files) {
    const others = columns
      .filter((_, at) => at !== id && at !== member && file.has(at))
      .map(({ name }) => name);
    for (const name of [...others, ...extraCells(file).keys()]) {
      const message = `The column "${name}" is left out: a membership file holds only sets and their members.`;
      warn({ severity: "loss", code: "set-column", message, file: file.file.name });
    }
    for await (const { rows } of file.batches())
      yield rows
        .flatMap((row) => {
          file.read(row);
          const members = file.items[member] ?? [file.values[member] ?? []].flat();
          return members.map((it) => lineOf([file.values[id] ?? "", it]));
        })
        .filter((line) => seen.add(line, 0) === undefined)
        .join("");
  }
}

/** The table's own `x_id`, or else its primary key, whose parts are joined with "_" as AnvilDataModels does. */
function idColumns({ table, positions, key }: TableRules, file: TableFile): number[] {
  const own = positions.get(`${table.name}_id`);
  if (own !== undefined && file.has(own)) return [own];
  const columns = table.primaryKey?.columns.map((name) => positions.get(name)!);
  if (columns?.every(file.has)) return columns;
  const message = `A load file needs an id for each row. Give "${key}" a primary key whose values are in the file, or a column "${table.name}_id".`;
  throw new InputError("no-entity-id", message, { file: file.file.name });
}

async function* entityLines(rules: TableRules, files: readonly TableFile[], warn: Warn) {
  const idName = `${entityType(rules.table.name)}_id`;
  const columns = rules.columns.flatMap(({ name }, at) =>
    name !== idName && files.some((it) => it.has(at)) ? at : [],
  );
  const extras = [...new Set(files.flatMap((file) => [...extraCells(file).keys()]))].filter(
    (it) => it !== idName,
  );
  const texts = columns.filter((at) => isTextual(rules.columns[at]!.type));
  const seen = new KeyIndex();
  yield lineOf([`entity:${idName}`, ...columns.map((at) => rules.columns[at]!.name), ...extras]);
  for (const file of files) {
    const [parts, cells, { values }] = [idColumns(rules, file), extraCells(file), file];
    let hasWarned = false;
    for await (const { rows } of file.batches()) {
      let lines = "";
      for (const row of rows) {
        file.read(row);
        const place = { file: file.file.name, line: row.number };
        const id = parts.some((at) => values[at] === undefined)
          ? ""
          : parts.map((at) => values[at]).join("_");
        if (!ENTITY_ID.test(id))
          throw new InputError(
            "invalid-id",
            `"${id}" is no id for AnVIL, which takes letters, digits, "_", "-" and ".".`,
            place,
          );
        if (seen.add(id, 0) !== undefined)
          throw new InputError(
            "duplicate-id",
            `Two rows would have the id "${id}", and AnVIL would keep one.`,
            place,
          );
        const more = extras.map((name) => row.cells[cells.get(name) ?? -1]?.trim() ?? "");
        if (
          !hasWarned &&
          [...texts.map((at) => values[at] ?? ""), ...more].some((it) => guardedCell(it) !== it)
        ) {
          hasWarned = true;
          const message =
            "A spreadsheet would run a cell of this row as a formula. It is written as it is, for AnVIL, so do not open the load file in one.";
          warn({ severity: "warning", code: "formula-cell", message, ...place });
        }
        lines += lineOf([id, ...columns.map((at) => values[at] ?? ""), ...more]);
      }
      yield lines;
    }
  }
}

/** For files that passed the check. Sets come last, as they must be imported. */
export async function loadFiles(
  schema: Schema,
  files: readonly DataFile[],
  given: ReadingOptions,
  warn: Warn,
): Promise<LoadFile[]> {
  const context = modelContext(schema, given.isAnvil);
  const options = { ...given, isAnvil: context.isAnvil };
  const tableOf = tableMatcher(schema);
  const tables = new Map<Table, TableFile[]>();
  for (const file of files) {
    const table = await tableOf(file, options.encoding);
    if (!table) continue;
    const opened = tables.get(table) ?? [];
    tables.set(table, [
      ...opened,
      await TableFile.open(file, opened[0]?.rules ?? tableRules(table, context), options),
    ]);
  }
  const taken = new Set<string>();
  return [...tables.values()]
    .map((opened) => ({ opened, rules: opened[0]!.rules }))
    .sort((a, b) => Number(Boolean(a.rules.set)) - Number(Boolean(b.rules.set)))
    .map(({ opened, rules }) => {
      const stem = freeName(entityType(rules.key), (it) => taken.has(it.toLowerCase()));
      taken.add(stem.toLowerCase());
      return {
        name: `${stem}.tsv`,
        content: (rules.set ? membershipLines : entityLines)(rules, opened, warn),
      };
    });
}
