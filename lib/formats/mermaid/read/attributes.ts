/** What stands between an entity's braces. */
import type { Place } from "@/lib/schema/diagnostics";
import { splitComment, type Mark } from "../comment-marks";
import { decode } from "../entity-codes";
import { excerpt, type Scanner } from "./scanner";
import { knownType } from "./types";

export interface Attribute {
  type: string;
  name: string;
  readonly marks: Set<Mark>;
  /** As it is written, with its marks and codes. */
  comment?: string;
  /** The type ends in `?`. */
  isOptional?: boolean;
}

export type Warn = (code: string, message: string, place: Place) => void;

/** A quoted word, a generic such as `Map~a, b~`, or a plain one, whose parentheses may hold anything. */
const WORD =
  /`([^`\n]+)`|[^\s~"{}]{0,99}~[^~"\n]{0,99}~[^\s"{}?]*|(?:\([^()\n]{0,999}\)|(?!%%)[^\s"`{}?]){1,999}/y;
const KEY = /,|(?:PK|FK|UK)(?:[_/-](?:PK|FK|UK))*(?![^\s,"}])/iy;
/** Mermaid does not know these, though people write them. */
const SQL_MARK = /(?:not null|primary key|(?:unique|null|auto_increment)(?= *(?:["}\n]|$|not |[PFU]K\b)))/iy;
const BLANK = /\n|%%.*/y;
/** The head of the next entity, or a relationship, where a closing brace is missing. */
const NEXT_STATEMENT = /(?:"[^"\n]+"|[^\s{}"]+) *(?:\{ *\n|[|}][|o](?:--|\.\.))/y;

export function readAttributes(scanner: Scanner, warn: Warn): Attribute[] {
  const opening = scanner.place;
  const attributes: Attribute[] = [];
  let isLineStart = true;
  while (!scanner.take(/\}/y)) {
    if (scanner.take(BLANK)) {
      isLineStart = true;
      continue;
    }
    if (scanner.isDone || (isLineStart && scanner.peek(NEXT_STATEMENT))) {
      warn("unclosed-entity", 'This entity has no closing "}".', opening);
      break;
    }
    const last = attributes.at(-1);
    if (last && takeDetail(scanner, last, isLineStart)) continue;
    const { place } = scanner;
    const first = takeWord(scanner);
    const isOptional = scanner.take(/\?/y) !== undefined;
    if (first && isLineStart && knownType(first.text)) scanner.take(/\n(?= *\w+ *(?:[\n"}]|[PFU]K\b))/y);
    const second = first && !scanner.peek(KEY) ? takeWord(scanner) : undefined;
    if (first && second) {
      const isStarred = [first, second].some((it) => it.isStarred);
      const marks = new Set<Mark>(isStarred ? ["primary"] : []);
      attributes.push({ type: first.text, name: second.text, marks, isOptional });
    } else if (first && isLineStart) {
      warn(
        "missing-type",
        `${excerpt(first.text)} has no type, and is read as text. Write "type name".`,
        place,
      );
      attributes.push({ type: "text", name: first.text, marks: new Set() });
    } else {
      const text = first?.text ?? scanner.take(/"[^"\n]*"|[^\n}]+/y)![0];
      const message = `${excerpt(text)} is left out. An attribute is a type, a name, any of PK, FK and UK, and a comment in quotes.`;
      warn("syntax", message, place);
    }
    isLineStart = false;
  }
  return attributes;
}

function takeWord(scanner: Scanner): { text: string; isStarred: boolean } | undefined {
  const found = scanner.take(WORD);
  if (!found) return undefined;
  const isStarred = /^\*./.test(found[0]);
  return { text: decode(found[1] ?? found[0].slice(Number(isStarred))), isStarred };
}

function takeDetail(scanner: Scanner, attribute: Attribute, isLineStart: boolean): boolean {
  const key = scanner.take(KEY) ?? (isLineStart ? undefined : scanner.take(SQL_MARK));
  if (key) {
    for (const mark of splitComment(key[0].replace(/(?<=K)[_-]/gi, " ")).marks) attribute.marks.add(mark);
    return true;
  }
  // A comment may span lines. One that was never closed must not take the attributes after it.
  const comment = attribute.comment === undefined && scanner.take(/"([^"\n]*|[^"{}]{0,2000})"(?=\s|\}|$)/y);
  if (comment) attribute.comment = comment[1];
  return Boolean(comment);
}
