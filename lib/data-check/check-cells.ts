/** The checks that need only a file's header, or only one row. */
import { didYouMean } from "@/lib/dbml/suggest";
import type { Condition } from "@/lib/schema/anvil-settings";
import { tableInHeading } from "./files/headings";
import type { Row } from "./files/split-rows";
import type { Note } from "./findings";
import type { TableFile } from "./table-file";

export type RowCheck = (row: Row) => void;

const MOST_SUGGESTIONS = 200;

export function checkHeader({ header, rules, has }: TableFile, note: Note): void {
  const { row, headings, columns } = header;
  const absent = rules.columns.filter((_, at) => !has(at));
  const absentNames = absent.slice(0, MOST_SUGGESTIONS).map(({ name }) => name);
  const seen = new Set<number | string>();
  headings.forEach((heading, cell) => {
    const at = columns[cell];
    if (!heading) return;
    const spot = { row, column: at === undefined ? heading : rules.columns[at]!.name };
    if (seen.has(at ?? heading))
      note("duplicate-column", spot, () => "The header has this column twice. Only the first is checked.");
    else if (at === undefined && heading.includes("\uFFFD"))
      note("wrong-encoding", spot, () => WRONG_ENCODING);
    else if (at === undefined && tableInHeading(heading) === undefined)
      note(
        "extra-column",
        spot,
        () => `"${rules.key}" has no such column.${didYouMean(heading, absentNames)}`,
      );
    seen.add(at ?? heading);
  });
  for (const { name, required, isAutomatic, sources } of absent) {
    if (required !== true || isAutomatic) continue;
    const lacking = sources.filter((it) => !has(rules.positions.get(it) ?? -1));
    const why = lacking.length > 0 ? `, and cannot be made without ${lacking.join(", ")}` : "";
    note("missing-column", { row, column: name }, () => `This required column is not in the header${why}.`);
  }
}

const WRONG_ENCODING =
  "The file is not UTF-8, nor in an encoding that is set. Set its encoding (--encoding windows-1252, for one), or save it as CSV UTF-8.";

export function checkEncoding({ header, rules }: TableFile, { number, cells }: Row, note: Note): void {
  cells.forEach((value, cell) => {
    if (!value.includes("\uFFFD")) return;
    const column = rules.columns[header.columns[cell] ?? -1]?.name ?? header.headings[cell];
    note("wrong-encoding", { row: number, column, value }, () => WRONG_ENCODING);
  });
}

/** As a spreadsheet heads its columns: A to Z, then AA. */
const letterOf = (cell: number): string =>
  (cell < 26 ? "" : letterOf(Math.floor(cell / 26) - 1)) + String.fromCharCode(65 + (cell % 26));

function strayCells({ header: { headings, delimiter } }: TableFile, note: Note): RowCheck {
  const width = headings.findLastIndex(Boolean) + 1;
  const unheaded = new Set(headings.slice(0, width).flatMap((it, cell) => (it ? [] : cell)));
  const separator = delimiter === "\t" ? "a tab" : `"${delimiter}"`;
  const beyond = () => `This cell is past the last heading. A value with ${separator} in it needs quotes.`;
  return ({ number: row, cells }) => {
    for (const cell of unheaded)
      if (cells[cell]?.trim() && unheaded.delete(cell))
        note(
          "extra-column",
          { row, column: letterOf(cell), value: cells[cell] },
          () => "This column has no heading.",
        );
    for (let cell = width; cell < cells.length; cell++)
      if (cells[cell]!.trim())
        return note("extra-cells", { row, column: letterOf(cell), value: cells[cell] }, beyond);
  };
}

function conditionOf({ rules, values, items }: TableFile, { name, test }: Condition) {
  const at = rules.positions.get(name) ?? -1;
  if (!test) return { reason: `${name} has a value`, holds: () => values[at] !== undefined };
  const read = rules.columns[at]?.reader({})(test.value);
  const wanted = typeof read === "string" ? read : test.value;
  const isEqual = test.operator === "=";
  return {
    reason: `${name} is ${isEqual ? "" : "not "}${test.value}`,
    holds: () =>
      values[at] !== undefined && (items[at]?.includes(wanted) ?? values[at] === wanted) === isEqual,
  };
}

function requiredValues(file: TableFile, note: Note): RowCheck[] {
  return file.rules.columns.flatMap(({ name: column, required, isAutomatic }, at): RowCheck | [] => {
    const isThere = file.has(at);
    if (!required || isAutomatic || (required === true && !isThere)) return [];
    const conditions = required === true ? undefined : required.map((it) => conditionOf(file, it));
    let isSettled = false;
    return (row) => {
      if (isSettled || file.values[at] !== undefined) return;
      const met = conditions?.find(({ holds }) => holds());
      if (conditions && !met) return;
      const where = met ? ` where ${met.reason}` : "";
      const spot = { row: row.number, column, value: file.written(row, at) };
      if (isThere) return note("missing-value", spot, () => `A value is required${where}.`);
      isSettled = true;
      const message = () => `This column is not in the header, and is required${where}.`;
      note("missing-column", { row: row.number, column }, message);
    };
  });
}

/** Several columns of a row, as a finding names them. */
export const spotOf = (file: TableFile, row: Row, columns: readonly number[]) => ({
  row: row.number,
  column: columns.map((at) => file.rules.columns[at]!.name).join(", "),
  value: columns.map((at) => file.written(row, at)).join(", "),
});

/** A value that has a fault, or that the database is yet to give, says nothing about a check or a key. */
export const isUnknown = ({ values, faulty, rules }: TableFile, at: number) =>
  values[at] === undefined ? rules.columns[at]!.isAutomatic : faulty.includes(at);

export function cellChecks(file: TableFile, note: Note): RowCheck[] {
  const checks = file.rules.checks.map(({ columns, holds, sql }): RowCheck => (row) => {
    if (holds(file.values) === false && !columns.some((at) => isUnknown(file, at)))
      note("failed-check", spotOf(file, row, columns), () => `This fails the check ${sql}.`);
  });
  return [strayCells(file, note), ...requiredValues(file, note), ...checks];
}
