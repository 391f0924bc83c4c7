/** Generated schemas as people have them: plain names and sound keys, with texts that are hard to quote. */
import { parseColumnType } from "@/lib/schema/column-type";
import { EMPTY_SCHEMA } from "@/lib/schema/model";
import { seeded } from "../random";

const TABLES = "users orders products invoices teams reviews payments categories".split(" ");
const COLUMNS = "title email status amount position body code created_at is_active order type".split(" ");
const TEXTS = [
  "plain",
  "it's",
  'a "b"',
  "a\\b",
  "two\nlines",
  "größe 名前 😀",
  "<b>&amp;</b>",
  "a: b # c",
  "{{ x }}",
  "no",
  "007",
  "*/ -- //",
];
const number = (value) => ({ kind: "number", value });
const DEFAULTS = {
  integer: [number("0"), number("-1")],
  bigint: [number("42")],
  "varchar(255)": TEXTS.map((value) => ({ kind: "string", value })),
  "varchar(20)": [{ kind: "string", value: "" }],
  text: [{ kind: "string", value: "a" }],
  boolean: ["true", "false"].map((value) => ({ kind: "boolean", value })),
  "numeric(10,2)": [number("1.5")],
  date: [],
  timestamp: [{ kind: "expression", value: "now()" }],
  uuid: [],
  mood: [{ kind: "string", value: "happy" }],
};

export function everydaySchema(seed: number) {
  const random = seeded(seed);
  const pick = (items) => items[random(items.length)];
  const sometimes = (oneIn, make) => (random(oneIn) === 0 ? make() : undefined);
  const someOf = (items) => items.filter(() => random(2) === 0);
  const note = () => sometimes(3, () => pick(TEXTS));
  const integer = (name, more) => ({ name, type: parseColumnType("integer"), ...more });

  const names = [...new Set([pick(TABLES), ...someOf(TABLES)])];
  const references = [];
  const tables = names.map((name) => {
    const own = someOf(COLUMNS).map((it) => {
      const type = pick(Object.keys(DEFAULTS));
      const value = sometimes(3, () => pick(DEFAULTS[type]));
      return {
        name: it,
        type: parseColumnType(type),
        notNull: sometimes(2, () => true),
        default: value,
        note: note(),
      };
    });
    const uniqueKeys =
      own.slice(0, random(3)).length > 0
        ? [{ columns: own.slice(0, 1 + random(2)).map((it) => it.name) }]
        : [];
    const links = someOf(someOf(names)).map((target) => {
      const link = integer(`${target}_id`, { notNull: sometimes(2, () => true) });
      const isSingle = random(5) === 0;
      if (isSingle) uniqueKeys.push({ columns: [link.name] });
      references.push({
        from: { table: { name }, columns: [link.name] },
        to: { table: { name: target }, columns: ["id"] },
        cardinality: isSingle ? "one-to-one" : "many-to-one",
        onDelete: sometimes(2, () => pick(["cascade", "restrict"])),
      });
      return link;
    });
    const indexed = own.slice(2, 2 + random(3));
    return {
      name,
      note: note(),
      columns: [integer("id", { notNull: true, identity: sometimes(2, () => ({})) }), ...own, ...links],
      primaryKey: { columns: ["id"] },
      uniqueKeys,
      indexes:
        indexed.length > 0 ? [{ parts: indexed.map((it) => ({ kind: "column", value: it.name })) }] : [],
      checks: sometimes(4, () => [{ expression: "id > 0" }]) ?? [],
    };
  });
  if (random(3) === 0)
    tables.push({
      name: "memberships",
      columns: ["member_id", "slot"].map((it) => integer(it, { notNull: true })),
      primaryKey: { columns: ["member_id", "slot"] },
      uniqueKeys: [],
      indexes: [],
      checks: [],
    });
  const hasMood = tables.some(({ columns }) => columns.some(({ type }) => type.name === "mood"));
  const enums = hasMood ? [{ name: "mood", values: [{ name: "happy" }, { name: "sad" }] }] : [];
  return JSON.parse(JSON.stringify({ ...EMPTY_SCHEMA, engine: "postgres", enums, tables, references }));
}
