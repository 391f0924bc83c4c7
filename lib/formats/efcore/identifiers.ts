import { words } from "@/lib/engines/sql/words";
import { pascalCase, wordsOf } from "../orm/names";

const KEYWORDS =
  words(`abstract as base bool break byte case catch char checked class const continue decimal default
  delegate do double else enum event explicit extern false finally fixed float for foreach goto if implicit in int
  interface internal is lock long namespace new null object operator out override params private protected public
  readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint
  ulong unchecked unsafe ushort using virtual void volatile while`);

const NOT_FOR_TYPES = words(
  "var dynamic record file required scoped partial async await global nint nuint extension",
);

const isWord = (name: string) => /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !/[\u{10000}-\u{10ffff}]/u.test(name);
export const isIdentifier = (name: string) => isWord(name) && !KEYWORDS.has(name);

/** The name itself where C# takes it for a class. */
export const typeName = (name: string) =>
  isIdentifier(name) && !NOT_FOR_TYPES.has(name) ? name : pascalCase(wordsOf(name));

/** The name itself where C# takes it for a member, if need be after `@`. */
export const memberName = (name: string, filler = "column") =>
  KEYWORDS.has(name) ? `@${name}` : isWord(name) ? name : pascalCase(wordsOf(name), filler);
