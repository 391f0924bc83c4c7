/** The kinds of value that a setting can take. Each `read` returns nothing for a value of another kind. */
import type { ColumnDefault } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { dedent } from "../syntax/strings";
import type { Name, Path, Value } from "../syntax/tree";
import { mentionOf } from "./names";

export interface ValueKind<Result> {
  /** Completes "It takes …". */
  readonly expected: string;
  read(value: Value | undefined): Result | undefined;
}

function soleName(value: Value | undefined): Name | undefined {
  return value?.kind === "path" && value.parts.length === 1 && !value.tuple ? value.parts[0] : undefined;
}

function bareWord(value: Value | undefined): string | undefined {
  const name = soleName(value);
  return name && !name.quoted ? name.text.toLowerCase() : undefined;
}

export const FLAG: ValueKind<true> = {
  expected: "no value",
  read: (value) => !value || bareWord(value) === "true" || undefined,
};

export const STRING: ValueKind<string> = {
  expected: "text in quotes",
  read: (value) =>
    value?.kind === "string" ? value.text : soleName(value)?.quoted ? soleName(value)!.text : undefined,
};

export const NOTE: ValueKind<string> = {
  expected: STRING.expected,
  read(value) {
    const text = STRING.read(value);
    return text === undefined || (value?.kind === "string" && value.verbatim) ? text : dedent(text);
  },
};

export const WORDS: ValueKind<string> = {
  expected: "a word",
  read: (value) => (value?.kind === "words" || value?.kind === "string" ? value.text : soleName(value)?.text),
};

export const EXPRESSION: ValueKind<string> = {
  expected: "an expression in backticks",
  read: (value) => (value?.kind === "expression" ? value.text : undefined),
};

export const INTEGER: ValueKind<number> = {
  expected: "a whole number",
  read: (value) => (value?.kind === "number" && /^\d+$/.test(value.text) ? Number(value.text) : undefined),
};

export const COLOR: ValueKind<string> = {
  expected: "a colour such as #3498db",
  read: (value) =>
    value?.kind === "color" && /^#(?:[\da-f]{3}){1,2}$/i.test(value.text) ? value.text : undefined,
};

export const COLOR_OR_NONE: ValueKind<string> = {
  expected: `${COLOR.expected}, or none`,
  read: (value) => (bareWord(value) === "none" ? "none" : COLOR.read(value)),
};

export const CUSTOM: ValueKind<string> = {
  expected: "text in quotes, a number, a colour, true or false",
  read(value) {
    const word = bareWord(value);
    if (word === "true" || word === "false") return word;
    return value?.kind === "number" ? value.text : (STRING.read(value) ?? COLOR_OR_NONE.read(value));
  },
};

export const DEFAULT: ValueKind<ColumnDefault> = {
  expected: "text in quotes, a number, true, false, null, an enum's value or an `expression`",
  read(value) {
    const word = value?.kind === "empty" ? "null" : bareWord(value);
    if (word === "null") return { kind: "null", value: word };
    if (word === "true" || word === "false") return { kind: "boolean", value: word };
    if (value?.kind === "number" || value?.kind === "expression")
      return { kind: value.kind, value: value.text };
    const text =
      value?.kind === "path" && value.parts.length > 1 ? value.parts.at(-1)!.text : STRING.read(value);
    return text === undefined ? undefined : { kind: "string", value: text };
  },
};

export const NAME: ValueKind<string> = {
  expected: "a column's name",
  read: (value) => soleName(value)?.text,
};

export const PATH: ValueKind<Path> = {
  expected: "a name such as users.id",
  read: (value) => (value?.kind === "path" ? value : undefined),
};

export const TABLE: ValueKind<QualifiedName> = {
  expected: "a table's name",
  read: (value) => (value?.kind === "path" ? mentionOf(value.parts).name : undefined),
};

/** Generators write `set null` as `SetNull` and `set_null` too. */
const squeezed = (words?: string) => words?.toLowerCase().replace(/[ _]/g, "");

export function oneOf<Choice extends string>(...choices: readonly Choice[]): ValueKind<Choice> {
  return {
    expected: `one of: ${choices.join(", ")}`,
    read: (value) => choices.find((choice) => squeezed(choice) === squeezed(WORDS.read(value))),
  };
}

export const DEFERRAL = oneOf("immediate", "deferred");

/** One value, or several in parentheses. */
export function listOf<Item>(kind: ValueKind<Item>): ValueKind<Item[]> {
  return {
    expected: `${kind.expected}, or several in parentheses`,
    read(value) {
      const items = (value?.kind === "list" ? value.items : [value]).map((item) => kind.read(item));
      return items.every((item) => item !== undefined) ? items : undefined;
    },
  };
}

/** One value for each part of an index, with `none` for a part that has none. */
export function perPart<Item>(kind: ValueKind<Item>): ValueKind<(Item | null)[]> {
  return listOf({ ...kind, read: (value) => (bareWord(value) === "none" ? null : kind.read(value)) });
}

export const NAMES = listOf(NAME);
