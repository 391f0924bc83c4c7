import type { ElementId } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

export interface Finding {
  readonly element: ElementId;
  readonly label: string;
  /** A column's type, or the part of a note that matched. */
  readonly detail?: string;
  readonly score: number;
}

function isInOrder(letters: string, text: string): boolean {
  let at = 0;
  for (const letter of letters) if ((at = text.indexOf(letter, at) + 1) === 0) return false;
  return true;
}

/** From 0 for no match to 100 for the whole name. `query` is trimmed and in lower case. */
export function matchScore(query: string, name: string): number {
  const text = name.toLowerCase();
  const at = text.indexOf(query);
  const brevity = query.length / text.length;
  if (at === 0) return text.length === query.length ? 100 : 70 + 10 * brevity;
  if (at > 0) return (/[^\p{L}\p{N}]/u.test(text[at - 1]!) ? 60 : 40) + 10 * brevity;
  if (query.includes(" "))
    return query.split(/ +/).every((word) => text.includes(word)) ? 35 + 10 * brevity : 0;
  return text[0] === query[0] && isInOrder(query, text) ? 10 + 10 * brevity : 0;
}

const NOTE_SCORE = 25;
/** A table comes before a column that matches as well. */
const COLUMN_HANDICAP = 12;

function excerpt(note: string | undefined, query: string): string | undefined {
  const at = query.length < 3 || !note ? -1 : note.toLowerCase().indexOf(query);
  if (at < 0) return undefined;
  return (at > 20 ? "…" : "") + note!.slice(Math.max(0, at - 20), at + 80).replace(/\s+/g, " ");
}

/** The best matches among names and notes. With no query, the first tables. */
export function searchSchema(schema: Schema, typed: string, limit: number): Finding[] {
  const query = typed.trim().toLowerCase();
  const findings: Finding[] = [];
  if (!query) {
    return schema.tables
      .slice(0, limit)
      .map(nameKey)
      .map((key) => ({ element: { kind: "table", key }, label: key, score: 0 }));
  }
  const consider = (element: ElementId, label: string, score: number, note?: string, detail?: string) => {
    const inNote = score < NOTE_SCORE ? excerpt(note, query) : undefined;
    if (inNote) findings.push({ element, label, detail: inNote, score: NOTE_SCORE });
    else if (score > 0) findings.push({ element, label, detail, score });
  };
  const namesTable = /[. ]/.test(query);
  for (const table of schema.tables) {
    const key = nameKey(table);
    consider(
      { kind: "table", key },
      key,
      Math.max(matchScore(query, table.name), matchScore(query, key)),
      table.note,
    );
    for (const { name, type, note } of table.columns) {
      const score = matchScore(query, namesTable ? `${key}.${name}` : name) - COLUMN_HANDICAP;
      if (score > 0 || note)
        consider({ kind: "column", table: key, key: name }, `${key}.${name}`, score, note, type.spelling);
    }
  }
  for (const item of schema.enums) {
    const [key, values] = [nameKey(item), item.values.map(({ name }) => name).join(", ")];
    consider({ kind: "enum", key }, key, matchScore(query, key), values, values);
  }
  for (const { name, note } of schema.groups)
    consider({ kind: "group", key: name }, name, matchScore(query, name), note);
  for (const { name, text } of schema.stickyNotes)
    consider({ kind: "note", key: name }, name, matchScore(query, name), text);
  for (const { name } of schema.diagramViews)
    consider({ kind: "diagram-view", key: name }, name, matchScore(query, name));
  return findings.sort((a, b) => b.score - a.score).slice(0, limit);
}
