/** A column's type, as the source spells it and taken apart. */
export interface ColumnType {
  /** As people read it: `varchar(160)`, `timestamp(3) with time zone`, `shop."Status"[]`. */
  readonly spelling: string;
  /** Present only for a type outside the default schema. */
  readonly schema?: string;
  /** Without schema, quotes, arguments or array marks, in the source's case: `timestamp with time zone`. */
  readonly name: string;
  readonly args: readonly string[];
  /** 0 unless the type is an array. */
  readonly dimensions: number;
}

const TOKEN = /"((?:[^"]|"")*)"|\(((?:'(?:[^']|'')*'|[^()'])*)\)|(\[\s*\d*\s*\])|([^"([]+|.)/gs;
const ARGUMENT = /(?:'(?:[^']|'')*'|[^,'])+/g;

/** A schema has many columns and few types. */
const parsed = new Map<string, ColumnType>();
const MOST_PARSED = 2000;

export function parseColumnType(spelling: string): ColumnType {
  const known = parsed.get(spelling);
  if (known) return known;
  // A copy, since a slice of a file's text would keep all of it in memory.
  const type = parse(structuredClone(spelling));
  if (parsed.size >= MOST_PARSED) parsed.clear();
  if (spelling.length < 100) parsed.set(type.spelling, type);
  return type;
}

function parse(spelling: string): ColumnType {
  const parts = [""];
  const args: string[] = [];
  let dimensions = 0;
  for (const [, quoted, inParentheses, brackets, plain] of spelling.matchAll(TOKEN)) {
    if (quoted !== undefined) parts[parts.length - 1] += quoted.replaceAll('""', '"');
    else if (inParentheses !== undefined)
      args.push(...(inParentheses.match(ARGUMENT) ?? []).map((arg) => arg.trim()));
    else if (brackets) dimensions++;
    else {
      const [first, ...rest] = plain!.replace(/\s+/g, " ").split(".");
      parts[parts.length - 1] += first!;
      parts.push(...rest);
    }
  }
  const name = parts.pop()!.trim();
  const schema = parts.pop()?.trim();
  return { spelling, ...(schema && schema !== "public" && { schema }), name, args, dimensions };
}
