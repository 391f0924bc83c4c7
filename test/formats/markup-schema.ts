/** Texts that try to be more than text to Mermaid, to a Markdown renderer or in SVG. */
import { parseColumnType } from "@/lib/schema/column-type";
import { EMPTY_SCHEMA } from "@/lib/schema/model";

export const MARKUP_TEXTS = [
  '<img src=x onerror="alert(1)">',
  "<script>alert(1)</script>",
  '%%{init: {"theme": "dark"}}%%',
  "%% comment",
  "#60;b#62; #quot; &lt;i&gt; &#60;",
  "ﬂ°°60¶ßb",
  "**bold** _it_ __proto__ `code` ~~gone~~",
  "[link](javascript:alert(1)) ![image](https://example.com/a.png)",
  "$$x^2$$",
  "fa:fa-user",
  "List~int~",
  "style a:#f00; b",
  "direction LR",
  "wind_direction",
  'a" } b { "c',
  "a | b \\| c \\",
  "```\n# one\n\n---",
  "x]: y",
  "1. a, (b) → c = d -- e.f",
  "www.example.com",
  " padded ",
  "not null",
  "inactive: no",
  "PK",
  "end",
  "to",
  "*",
  "größe 名前 😀",
];

/** One table for each text, which is its name, a column's name and type, and every note. Each refers to the first. */
export function markupSchema() {
  const tables = MARKUP_TEXTS.map((text) => ({
    name: text,
    note: text,
    columns: [
      { name: "id", type: parseColumnType("int"), notNull: true },
      { name: text, type: parseColumnType("int"), note: text },
      { name: "typed", type: parseColumnType(text), default: { kind: "string", value: text } },
    ],
    primaryKey: { columns: ["id"] },
    uniqueKeys: [],
    indexes: [],
    checks: [{ name: text, expression: text, note: text }],
  }));
  const references = tables.map(({ name }) => ({
    from: { table: { name }, columns: [name] },
    to: { table: { name: tables[0].name }, columns: ["id"] },
    cardinality: "many-to-one",
    note: name,
  }));
  const all = MARKUP_TEXTS.join(" ");
  return { ...EMPTY_SCHEMA, name: all, note: all, tables, references };
}
