/** The lines of an `erDiagram`. The Markdown dictionary draws its diagrams with these too. */
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Reference, Table } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import { splitComment } from "./comment-marks";
import { codeOf, encode } from "./entity-codes";

export const INDENT = "    ";

const KEYWORD =
  /^(?:erDiagram|style|classDef|class|subgraph|end|title|accTitle|accDescr|one|many|to|o|u)$|direction$/i;
const BARE_WORD = /^(?!(?:PK|FK|UK)\b)[a-z_\u00c0-\uffff][\w\-[\]().,\u00c0-\uffff]*$/i;

/** The same types in one word, which needs no backticks. */
const SHORTER: readonly (readonly [RegExp, string])[] = [
  [/^character varying\b/i, "varchar"],
  [/^bit varying\b/i, "varbit"],
  [/^double precision\b/i, "float8"],
  [/^(time(?:stamp)?)(\(\d\))? with time zone/i, "$1tz$2"],
  [/^(time(?:stamp)?)(\(\d\))? without time zone/i, "$1$2"],
  [/(?<=\d), (?=\d+\))/, ","],
  [/"(\w+)"/g, "$1"],
];

const visible = (text: string) => encode(text || " ");

/** A dot parts the schema from the name, so any other is a code. */
export const dottedName = ({ schema, name }: QualifiedName) =>
  [schema ?? [], name]
    .flat()
    .map((part) => visible(part).replaceAll(".", codeOf))
    .join(".");

export function entityName(table: QualifiedName): string {
  const name = dottedName(table);
  return /^[a-z_]\w*$/i.test(name) && !KEYWORD.test(name) ? name : `"${name}"`;
}

function word(text: string): string {
  const encoded = visible(text);
  return BARE_WORD.test(encoded) && !/\s/.test(encoded) ? encoded : `\`${encoded}\``;
}

function commentOf({ note = "", notNull }: Column, isInKey: boolean): string {
  const text = note.split("\n").map(encode).join("<br>");
  const plain = splitComment(text).rest === text ? text : text.replace(/^./u, codeOf);
  const parts = [notNull && !isInKey ? "not null" : "", plain].filter(Boolean);
  return parts.length > 0 ? `"${parts.join("; ")}"` : "";
}

export interface EntityOptions {
  readonly columns: readonly Column[];
  /** The names of the columns that refer to another table. */
  readonly foreign: ReadonlySet<string>;
  readonly withComments: boolean;
}

export function entityLines(table: Table, { columns, foreign, withComments }: EntityOptions): string[] {
  const alias = table.settings?.mermaid_alias;
  const head = entityName(table) + (alias ? `["${encode(alias)}"]` : "");
  if (columns.length === 0) return [head];
  const unique = uniqueColumnLists(table.uniqueKeys, table.indexes);
  const lines = columns.map((column) => {
    const { name, type } = column;
    const isInKey = table.primaryKey?.columns.includes(name) ?? false;
    const keys = [isInKey && "PK", foreign.has(name) && "FK", areUnique([name], unique) && "UK"];
    const spelling = SHORTER.reduce((text, [long, short]) => text.replace(long, short), type.spelling);
    const comment = withComments && commentOf(column, isInKey);
    return [word(spelling), word(name), keys.filter(Boolean).join(", "), comment].filter(Boolean).join(" ");
  });
  return [`${head} {`, ...lines.map((line) => INDENT + line), "}"];
}

/** A relationship names no columns, so its label does: `user_id`, or `a, b → x, y` where more must be said. */
function labelOf({ from, to, cardinality, note, inactive }: Reference, parent: Table): string {
  const list = (names: readonly string[]) =>
    names.map((name) => visible(name).replace(/[,()→=.:]|-(?=-)/g, codeOf)).join(", ");
  const key = parent.primaryKey?.columns ?? [];
  const isPlain =
    cardinality !== "many-to-many" && key.length === 1 && to.columns.length === 1 && key[0] === to.columns[0];
  const columns = isPlain ? list(from.columns) : `${list(from.columns)} → ${list(to.columns)}`;
  const label = note ? `${encode(note).replace(/:|(?<=KEY ?)\(/gi, codeOf)} (${columns})` : columns;
  return inactive ? `inactive: ${label}` : label;
}

/** The table that is referred to comes first, so that Mermaid draws it above. */
export function relationshipLine(reference: Reference, holder: Table, parent: Table): string {
  const { from, to, cardinality, inactive, settings } = reference;
  const canBeNull = holder.columns.some(({ name, notNull }) => !notNull && from.columns.includes(name));
  const left = cardinality === "many-to-many" ? "}o" : canBeNull ? "|o" : "||";
  const line = inactive || settings?.mermaid_line === "dashed" ? ".." : "--";
  const right = cardinality === "one-to-one" ? "o|" : "o{";
  return `${entityName(to.table)} ${left}${line}${right} ${entityName(from.table)} : "${labelOf(reference, parent)}"`;
}
