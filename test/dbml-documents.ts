/** Generated DBML documents, for property tests. */
import fc from "fast-check";

const COLUMN_TYPES = [
  "int",
  "varchar(20)",
  "decimal (10, 2)",
  '"double precision"',
  "text[]",
  "mood",
  "app.level",
];
const COLUMN_SETTINGS = ["not null", "UNIQUE", "increment", "check: `1 < 2`", "Owner: 'ops'", "weight: 3"];
const DEFAULTS = [
  "",
  "default: -1.5",
  "default: 'it\\'s'",
  "default: `now()`",
  "default: NULL",
  "default: mood.ok",
  'default: "x"',
];
const NOTES = ["", "note: 'a \\u00e9 {'", "note: '''\n      two\n        lines\n    '''", 'Note: "]"'];
const OPERATORS = [">", "<", "-", "<>", "?>", ">?", "?<?", "-?", "?<>"];
const TABLES = [
  ["users", "users"],
  ["app.orders as O", "O"],
  ['"line items"', 'public."line items"'],
  ["app.商品", "app.商品"],
];

const one = (...choices) => fc.constantFrom(...choices);
const keyword = (word) => one(word, word.toLowerCase(), word.toUpperCase());
const brackets = (items, gap = " ") =>
  items.some(Boolean) ? ` [${items.filter(Boolean).join(`,${gap}`)}]` : "";
const columnLine = (name, more = fc.constant("")) =>
  fc
    .tuple(
      one(...COLUMN_TYPES),
      fc.subarray(COLUMN_SETTINGS),
      one(...DEFAULTS),
      one(...NOTES),
      more,
      one(" ", "\n    "),
      one("", " // }", " /* ' */"),
    )
    .map(
      ([columnType, flags, initial, note, extra, gap, comment]) =>
        `  ${name} ${columnType}${brackets([...flags, initial, note, extra], gap)}${comment}`,
    );
const lines = (...parts) => fc.tuple(...parts).map((texts) => texts.filter(Boolean).join("\n"));

function tableText([declared], at) {
  const inlineRef = at === 0 ? one("") : one("", ...OPERATORS.map((operator) => `ref: ${operator} users.id`));
  return lines(
    fc
      .tuple(keyword("Table"), fc.subarray(["headercolor: #f80", "team: 'core'"]), one(" {", "\n{"))
      .map(([word, list, brace]) => `${word} ${declared}${brackets(list)}${brace}`),
    one("  id int pk", "  id int [primary key]", "  id int"),
    one("", "  ~stamps"),
    columnLine("a", inlineRef),
    columnLine("note"),
    one("", "  ~owned"),
    one("", "  indexes {\n    (a, note[desc]) [unique, name: 'i']\n    `lower(a)` [type: HASH]\n  }"),
    one("", "  checks {\n    `a > 0` [name: 'positive']\n  }"),
    one("", "  Note: 'a table'", "  Note {\n    '''\nTable inside {\n}\n'''\n  }"),
    one("}"),
  );
}

const refText = (at) =>
  fc
    .tuple(
      keyword("Ref"),
      one("", ` r${at}`),
      one(...OPERATORS),
      fc.boolean(),
      fc.boolean(),
      fc.subarray(["delete: set null", "update: CASCADE", "inactive", "color: #123456"]),
    )
    .map(([word, name, operator, composite, long, list]) => {
      const [left, right] = composite ? ["(a, note)", "(id, a)"] : ["note", "id"];
      const line = `${TABLES[at][1]}.${left} ${operator} ${TABLES[(at + 1) % TABLES.length][1]}.${right}${brackets(list)}`;
      return long ? `${word}${name} {\n  ${line}\n}` : `${word}${name}: ${line}`;
    });

/** Valid DBML, in the many ways in which people write it. */
export const validDocument = fc
  .tuple(
    ...TABLES.map(tableText),
    ...TABLES.map((_, at) => refText(at)),
    lines(one("TablePartial stamps [headercolor: #000] {"), columnLine("made"), columnLine("a"), one("}")),
    lines(
      one("TablePartial owned [note: 'owned'] {"),
      columnLine("made"),
      one("  owner int [ref: > users.id]"),
      one("}"),
    ),
    one("Enum mood {\n  ok [note: 'fine']\n  \"so so\"\n}"),
    one("enum app.level { low }"),
    one("", "TableGroup g [color: #abc] {\n  users\n  O\n  Note: 'n'\n}"),
    one("", "Note hint [color: none] {\n  'text'\n}"),
    one("", "Metadata Column users.a {\n  note: 'from metadata'\n  pii: true\n}"),
    one(
      "",
      "Dep: users -> app.orders",
      "DiagramView all { * }",
      "records users(id) {\n  1\n}",
      "/* Table gone {\n} */",
    ),
  )
  .chain((blocks) => fc.shuffledSubarray(blocks, { minLength: blocks.length }))
  .map((blocks) => `${blocks.join("\n")}\n`);
