import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Column, Sequence } from "@/lib/schema/model";
import { nameKey, nameOfKey, type QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { DraftTable } from "../exchange/draft";
import type { FormatLosses } from "../exchange/losses";
import { noteOf, textOf, type Reading } from "./reading";

/** Each key, its words in SQL, and the values that go without saying. Go writes 0 for one that is not set. */
const OPTIONS = [
  ["start_value", "START WITH", /^[01]$/],
  ["increment_by", "INCREMENT BY", /^[01]$/],
  ["min_value", "MINVALUE", /^[01]$/],
  ["max_value", "MAXVALUE", /^(?:0|922337203685477\d{4})$/],
  ["cache_size", "CACHE", /^[01]$/],
] as const;

export function readSequence(node: DataNode, name: QualifiedName, reading: Reading): Sequence {
  const options = OPTIONS.flatMap(([key, words, usual]) => {
    const value = textOf(node, key) ?? "0";
    if (!/^-?\d+$/.test(value)) throw node.get(key).refusal(`"${key}" must be a whole number here.`);
    return usual.test(value) ? [] : `${words} ${value}`;
  });
  if (node.get("cycle").flag()) options.push("CYCLE");
  const [table, column] = [textOf(node, "owned_by_table"), textOf(node, "owned_by_column")];
  const keys = `${OPTIONS.map(([key]) => key).join(" ")} cycle owned_by_table owned_by_column`;
  reading.loseOtherKeys(node, keys, subjectOf(name));
  return {
    ...name,
    options: options.join(" ") || undefined,
    ownedBy: table && column ? { table: reading.qualified(name.schema, table), column } : undefined,
    note: noteOf(node),
  };
}

export function sequenceData(sequence: Sequence, losses: FormatLosses) {
  const { options = "", ownedBy } = sequence;
  const lose = () => losses.lacks("such options for sequences", subjectOf(sequence));
  const numbers = OPTIONS.map(([key, words, usual]) => {
    const value = new RegExp(String.raw`\b${words.replace(/ \w+/, "(?:$&)?")} (-?\d+)`, "i").exec(
      options,
    )?.[1];
    if (value === undefined || value === "1") return [key, undefined] as const;
    const isHeld = value !== "0" && Number.isSafeInteger(Number(value));
    return [key, isHeld ? Number(value) : value === "0" || !usual.test(value) ? lose() : undefined] as const;
  });
  if (/\bAS (?!bigint)/i.test(options)) lose();
  return {
    start_value: 1,
    increment_by: 1,
    ...Object.fromEntries(numbers.filter(([, value]) => value !== undefined)),
    cycle: /(?<!no )\bcycle\b/i.test(options),
    owned_by_table: ownedBy?.table.name,
    owned_by_column: ownedBy?.column,
  };
}

const sequenceOf = ({ default: value }: Column) => {
  const name =
    value?.kind === "expression" ? /^nextval\('([^']+)'(?:::regclass)?\)$/i.exec(value.value) : undefined;
  return name ? nameOfKey(name[1]!) : undefined;
};

/**
 * A catalog tells of a `serial` column three times: by its flag, its default and its sequence. The flag is enough
 * unless the sequence has something of its own, and then the default is.
 */
export function withPlainNumbering(given: readonly DraftTable[], sequences: readonly Sequence[]) {
  const listed = new Map(sequences.map((it) => [nameKey(it), it]));
  const find = (column: Column, { schema }: DraftTable) => {
    const name = sequenceOf(column);
    return name && (listed.get(nameKey(name)) ?? listed.get(nameKey({ schema, ...name })));
  };
  const uses = new Map<Sequence | undefined, number>();
  for (const table of given)
    for (const it of table.columns.map((column) => find(column, table)))
      uses.set(it, (uses.get(it) ?? 0) + 1);

  const implied = new Set<Sequence | undefined>();
  const tables = given.map((table) => ({
    ...table,
    columns: table.columns.map((column): Column => {
      if (!column.identity || !sequenceOf(column)) return column;
      const sequence = find(column, table);
      const isPlain =
        sequence?.name === `${table.name}_${column.name}_seq` &&
        /^(?:MAXVALUE (?:32767|2147483647))?$/.test(sequence.options ?? "") &&
        !sequence.note &&
        uses.get(sequence) === 1;
      if (sequence && !isPlain) return { ...column, identity: undefined };
      implied.add(sequence);
      return { ...column, default: undefined };
    }),
  }));
  return { tables, sequences: sequences.filter((it) => !implied.has(it)) };
}
