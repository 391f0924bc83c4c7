/** The columns that a relationship's label names, in the ways that people and tools write them. */
import { decode } from "../entity-codes";
import type { Field, Sketch } from "./tables";

export interface Naming {
  readonly from: readonly string[];
  readonly to?: readonly string[];
  /** What else the label says. */
  readonly note?: string;
}

const LONGEST_LABEL = 5000;

const namesIn = (list: string) =>
  list.split(",").map((it) =>
    decode(
      it
        .trim()
        .replace(/^.*\./, "")
        .replace(/^['`[](.*)['`\]]$/, "$1"),
    ),
  );

/** dbterd joins the columns of a composite key with `_and_`. */
const namingsOf = (text: string, note?: string): Naming[] =>
  [...new Set([text, text.replaceAll("_and_", ",")])].flatMap((it) => splitEnds(it, note));

function splitEnds(text: string, note?: string): Naming[] {
  const [first, second, ...more] = text.split(/→|-?->|--|=/);
  if (more.length > 0) return [];
  if (second === undefined) return [{ from: namesIn(text), note }];
  const [a, b] = [namesIn(first!), namesIn(second)];
  return [
    { from: a, to: b, note },
    { from: b, to: a, note },
  ];
}

/** The ways to read a label, the likeliest first. Which of them holds depends on the tables. */
export function readLabel(label: string): Naming[] {
  if (label === "" || label.length > LONGEST_LABEL) return [];
  const sql = /FOREIGN KEY ?\(([^()]+)\) ?REFERENCES [^()]+\(([^()]+)\)/i.exec(label);
  if (sql) return [{ from: namesIn(decode(sql[1]!)), to: namesIn(decode(sql[2]!)) }];
  const [, note, columns] = /^(.*)\((?:FK:? |via )?([^()]+)\)$/i.exec(label) ?? [];
  return columns
    ? namingsOf(columns, decode(note!.trim()) || undefined)
    : namingsOf(label.replace(/^(?:FK:?|via) (?=\w+_\w+$)/i, ""));
}

/** Nothing, unless the table has them all. */
export function fieldsNamed({ fields }: Sketch, names: readonly string[]): Field[] | undefined {
  const found = names.map(
    (name) =>
      fields.get(name) ?? [...fields.values()].find((it) => it.name.toLowerCase() === name.toLowerCase()),
  );
  return found.every((it) => it !== undefined) ? found : undefined;
}
