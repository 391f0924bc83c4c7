import { expect, test } from "vitest";
import { Analyzer } from "@/lib/dbml/analyzer";
import { readDbml } from "@/lib/dbml/read";
import { TEMPLATES } from "@/lib/templates/templates";
import { edited, MAIN, oracleFaults } from "@/test/edits/apply";
import { RULES } from "../catalogue";
import { configure, projectConfig } from "../config";
import { lintSchema } from "../lint";
import { parseSettings } from "../settings-yaml";

function schemaOf(text) {
  const { schema, diagnostics } = readDbml([{ name: MAIN, text }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return schema;
}
const findingsOf = async (text, rules) =>
  lintSchema(schemaOf(text), await configure(await parseSettings(rules)));
const table = (name, ...lines) => `Table ${name} {\n${lines.join("\n")}\n}\n`;
const t = (...lines) => table("t", ...lines);
const indexes = (...lines) => `indexes {\n${lines.join("\n")}\n}`;
const ab = (...lines) => t("a int", "b int", indexes(...lines));
const [PG, MYSQL, MSSQL, ORACLE, SQLITE] = ["PostgreSQL", "MySQL", "SQL Server", "Oracle", "SQLite"].map(
  (engine) => `Project p {\ndatabase_type: '${engine}'\n}\n`,
);
const USERS = table("users", "id int [pk]");
const posts = (...lines) => USERS + table("posts", "id int [pk]", ...lines);
const REF = "user_id int [ref: > users.id]";
const typed = (from, to) => table("u", `id ${to} [pk]`) + t(`u_id ${from} [ref: > u.id]`);
const acting = (column, settings) => `${posts(`a int ${column}`)}Ref: posts.a > users.id [${settings}]\n`;
const MOOD = "Enum mood {\nglad\nsad\n}\n";
const diamond = (action) =>
  `${acting("", "delete: cascade")}${t("a int", "b int")}Ref: t.a > users.id [delete: cascade]\nRef: t.b > posts.id [delete: ${action}]\n`;
const named = (name, index) => table(name, "a int", indexes(`a [name: '${index}']`));
const parted = (...lines) => PG + table("t [partitioned_by: 'RANGE (at)']", "at date", ...lines);
const NO_DEFAULT = "Remove the default";
const NO_INCREMENT = "Remove auto-increment";

/** The rule and its parameters, a schema that it finds one fault in, one that it finds none in, and the fixes. */
const CASES = [
  ["missing_primary_key", "", table("t", "id int"), USERS, 'Make "id" the primary key'],
  [
    "missing_primary_key",
    "",
    table("t", "a int [unique]"),
    table("t", "a int [unique, not null]"),
    'Add the primary key "id"',
  ],
  [
    "missing_primary_key",
    "allow_unique_key: false",
    table("t", "a int [unique, not null]"),
    USERS,
    'Add the primary key "id"',
  ],
  ["primary_key_naming", "", table("t", "code int [pk]"), USERS, 'Rename to "id"'],
  [
    "primary_key_naming",
    "pattern: ^id_",
    USERS,
    table("t", "id_t int [pk]", "a int"),
    'Rename to "id_users"',
  ],
  [
    "primary_key_datatype",
    "allowed_types: [bigint, varchar]",
    USERS,
    table("t", "id VARCHAR(3) [pk]", "a int"),
  ],
  ["primary_key_auto_increment", "", USERS, table("t", "id serial [pk]"), "Make it auto-increment"],
  [
    "primary_key_auto_increment",
    "",
    table("t", "id uuid [pk]"),
    table("t", "id int [pk, default: `nextval('s')`]"),
  ],
  [
    "primary_key_auto_increment",
    "require_auto_increment: false",
    table("t", "id int [pk, increment]"),
    USERS,
    "Remove auto-increment",
  ],
  [
    "foreign_key_column_naming",
    "",
    posts("author int [ref: > users.id]"),
    posts(REF),
    'Rename to "author_id"',
  ],
  [
    "foreign_key_column_naming",
    "pattern: ^rid_",
    posts(REF),
    posts("a int [ref: <> users.id]"),
    'Rename to "rid_user"',
  ],
  [
    "foreign_key_constraint_naming",
    "",
    `${posts("a int")}Ref x: posts.a > users.id`,
    posts(REF),
    'Rename to "fk_posts_a"',
  ],
  [
    "foreign_key_index",
    "",
    posts(REF, "indexes {\n(id, user_id)\n}"),
    posts(REF, "indexes {\n(user_id, id)\n}"),
    "Add an index",
  ],
  [
    "foreign_key_index",
    "",
    posts(REF),
    `Project p {\ndatabase_type: 'MySQL'\n}\n${posts(REF)}`,
    "Add an index",
  ],
  [
    "table_naming_case",
    "",
    table("s.OrderItems", "a int"),
    table("S.order_items", "A int"),
    'Rename to "order_items"',
  ],
  [
    "column_naming_case",
    "",
    table("t", '"First Name" int'),
    table("T", "first_name int"),
    'Rename to "first_name"',
  ],
  ["column_naming_case", "", table("t", "aB int", "a_b int"), USERS],
  ["table_name_length", "max_length: 3", USERS, table('"𝒶𝒶𝒶"', "long_name int")],
  ["column_name_length", "", table("t", `${"a".repeat(65)} int`), table("t", `${"a".repeat(64)} int`)],
  ["reserved_keywords", "check_columns: false", table("Order", "select int"), table("orders", "select int")],
  ["reserved_keywords", "check_tables: false", table("order", "select int"), table("order", "chosen int")],
  [
    "orphaned_foreign_key",
    "",
    `${t("a int")}/*@ Ref: t.a > gone.id [external] */\n`,
    posts(REF),
    "Delete the reference",
  ],
  ["float_key", "", t("a float [pk]"), t("a decimal [pk]", "b float")],
  ["invalid_auto_increment", "", t("a text [increment]"), t("a int [increment]"), NO_INCREMENT],
  [
    "invalid_auto_increment",
    "",
    t("a int [increment, default: 1]"),
    ORACLE + t("a number [increment]"),
    NO_DEFAULT,
    NO_INCREMENT,
  ],
  [
    "invalid_auto_increment",
    "",
    MYSQL + t("a int [increment]"),
    MYSQL + t("a int [increment, unique]"),
    NO_INCREMENT,
  ],
  [
    "invalid_auto_increment",
    "",
    MSSQL + t("a int [increment]", "b int [increment]"),
    PG + t("a int [increment]", "b int [increment]"),
    NO_INCREMENT,
  ],
  [
    "key_without_partition_column",
    "",
    parted("id int [pk]"),
    parted("id int", indexes("(id, at) [pk]")),
    "Add at to it",
  ],
  [
    "key_without_partition_column",
    "",
    parted("id int [unique]"),
    parted("id int", indexes("id")),
    "Add at to it",
  ],
  [
    "nullable_unique_key",
    "",
    ab("(a, b) [unique]"),
    ab("(a, b) [unique] /*@ nulls_not_distinct */"),
    "Make a and b required",
  ],
  [
    "incompatible_foreign_key_type",
    "",
    PG + typed("text", "uuid"),
    PG + typed("int", "bigint"),
    "Change the type to uuid",
  ],
  [
    "incompatible_foreign_key_type",
    "",
    MYSQL + typed("bigint", "serial"),
    MYSQL + typed("int(11)", "integer"),
    "Change the type to bigint unsigned",
  ],
  [
    "incompatible_foreign_key_type",
    "",
    typed("varchar", "int"),
    SQLITE + typed("text", "int"),
    "Change the type to int",
  ],
  [
    "foreign_key_type",
    "",
    PG + typed("int", "bigserial"),
    PG + typed("int4", "serial"),
    "Change the type to bigint",
  ],
  [
    "foreign_key_type",
    "",
    typed("varchar(5)", "varchar(9)"),
    typed("text", "varchar(9)"),
    "Change the type to varchar(9)",
  ],
  [
    "foreign_key_type",
    "",
    typed("bigint", "int"),
    SQLITE + typed("smallint", "integer"),
    "Change the type to int",
  ],
  ["auto_increment_foreign_key", "", typed("serial", "serial"), typed("int", "serial"), NO_INCREMENT],
  [
    "set_null_on_required",
    "",
    acting("[not null]", "delete: set null"),
    acting("", "delete: set null"),
    "Let posts.a be null",
    "Remove ON DELETE SET NULL",
  ],
  [
    "set_default_without_default",
    "",
    acting("", "update: set default"),
    acting("[default: 1]", "update: set default"),
    "Use SET NULL",
    "Remove ON UPDATE SET DEFAULT",
  ],
  [
    "unsupported_action",
    "",
    ORACLE + acting("", "update: cascade"),
    ORACLE + acting("", "update: restrict"),
    "Remove ON UPDATE CASCADE",
  ],
  [
    "unsupported_action",
    "",
    MYSQL + acting("", "deferrable: 'deferred'"),
    PG + acting("", "deferrable: 'deferred'"),
    "Remove the deferral",
  ],
  [
    "multiple_cascade_paths",
    "",
    MSSQL + diamond("cascade"),
    MSSQL + diamond("no action"),
    "Remove ON DELETE CASCADE",
  ],
  ["missing_reference", "", posts("user_id int"), posts(REF), "Add a reference to users.id"],
  [
    "missing_reference",
    "",
    USERS + [..."abcdef"].map((name) => table(name, "user_id int")).join(""),
    posts("user_id text"),
    "Add 6 references",
  ],
  [
    "non_unique_target",
    "",
    table("u", "id int") + t("a int [ref: > u.id]"),
    posts(REF),
    "Make u.id the primary key",
  ],
  [
    "non_unique_target",
    "",
    `${posts("a int")}Ref: users.id > posts.a`,
    typed("int", "int"),
    "Reverse the reference",
    "Make posts.a unique",
  ],
  [
    "one_to_one_not_unique",
    "",
    posts("a int [ref: - users.id]"),
    posts("a int [unique, ref: - users.id]"),
    "Make posts.a unique",
    "Make it many-to-one",
  ],
  [
    "required_self_reference",
    "",
    posts("a int [not null, ref: > posts.id]"),
    posts("a int [ref: > posts.id]"),
    "Let posts.a be null",
  ],
  [
    "several_targets",
    "",
    posts() + t("a int [ref: > users.id, ref: > posts.id]"),
    `${posts()}${t("a int [ref: > users.id, ref: > posts.id]")}Ref: posts.id > users.id`,
  ],
  ["isolated_table", "", posts(REF) + t("a int"), posts(REF)],
  [
    "duplicate_index",
    "",
    ab("(a, b)", "(a, b) [name: 'again']"),
    ab("(a, b)", "(b, a)", "(a, b) [type: hash]"),
    "Delete the index",
  ],
  [
    "duplicate_index",
    "",
    t("a int [pk, unique]"),
    ab("a", "a [name: 'some'] /*@ where: 'b > 0' */"),
    "Delete the unique key",
  ],
  ["redundant_index", "", ab("a", "(a, b)"), ab("a [unique]", "b", "(a, b)"), "Delete the index"],
  [
    "unindexable_type",
    "",
    MYSQL + t("a text [pk]"),
    MYSQL + t("a text", indexes("a /*@ prefix_length: 9 */")),
    "Change the type to varchar(255)",
  ],
  [
    "unindexable_type",
    "",
    PG + t("a json [unique]"),
    PG + t("a point", indexes("a [type: gist]")),
    "Change the type to jsonb",
    "Delete the unique key",
  ],
  [
    "invalid_default",
    "",
    t("a int [default: 'many']"),
    t("a int [default: '7']", "b bool [default: 0]"),
    NO_DEFAULT,
  ],
  [
    "invalid_default",
    "",
    MOOD + t("a mood [default: 'glda']"),
    MOOD + t("a mood [default: 'sad']"),
    "Change to 'glad'",
    NO_DEFAULT,
  ],
  [
    "invalid_default",
    "",
    t("a char(2) [default: 'abc']"),
    MYSQL + t("a date [default: '0000-00-00']"),
    NO_DEFAULT,
  ],
  [
    "invalid_default",
    "",
    PG + t("a date [default: '2023-02-30']"),
    PG + t("a smallint [default: 32767]"),
    NO_DEFAULT,
  ],
  [
    "quoted_default_call",
    "",
    t("a timestamp [default: 'now()']"),
    t("a text [default: 'user']"),
    "Change to `now()`",
  ],
  [
    "null_default_on_required",
    "",
    t("a int [not null, default: null]"),
    t("a int [default: null]"),
    NO_DEFAULT,
    "Let t.a be null",
  ],
  ["unknown_type", "", t("a varchr(9)"), t("a anything"), "Change the type to varchar(9)"],
  ["unknown_type", "", PG + t("a anything"), PG + MOOD + t("a mood[]", "b ltree", "c tsvector")],
  ["unused_enum", "", MOOD + USERS, MOOD + t("a mood[]"), "Delete the enum"],
  [
    "inconsistent_column_type",
    "",
    t("zip text") + table("u", "zip int"),
    t("zip text", "value int") + table("u", "zip char(5)", "value text"),
    "Change the type to text",
  ],
  [
    "inconsistent_column_type",
    "strict: true",
    t("zip text") + table("u", "zip char(5)"),
    t("a int") + table("u", "a integer"),
    "Change the type to text",
  ],
  [
    "money_in_float",
    "",
    t("unit_price float"),
    t("price decimal", "cost_ratio float", "amount float"),
    "Change the type to numeric(19,4)",
  ],
  ["missing_length", "", MYSQL + t("a varchar"), PG + t("a varchar"), "Change the type to varchar(255)"],
  ["timestamp_without_zone", "", t("a timestamp"), t("a timestamptz"), "Change the type to timestamptz"],
  ["nullable_boolean", "", t("a bool"), t("a bool [not null]"), "Make it required"],
  [
    "unknown_column",
    "",
    t("price int [check: `prise > 0`]"),
    t("a date [check: `extract(year from a) > 0 and a::text <> '' or a is null`]"),
    'Change to "price"',
    "Delete the check",
  ],
  [
    "unknown_column",
    "",
    ab("`lower(c)`"),
    MSSQL + t("a date [check: `datediff(day, a, getdate()) > 0`]"),
    "Delete the index",
  ],
  [
    "name_clash",
    "",
    PG + named("t", "by_a") + named("u", "by_a"),
    MYSQL + named("t", "by_a") + named("u", "by_a"),
    'Rename to "u_by_a"',
  ],
  ["name_clash", "", MSSQL + t("a int", "A int"), PG + t("a int", "A int")],
  ["name_clash", "", PG + MOOD + table("mood", "a int"), MYSQL + MOOD + table("mood", "a int")],
  ["names_differ_by_case", "", PG + USERS + table("Users", "a int"), PG + USERS + table("s.Users", "a int")],
  ["name_too_long", "", PG + t(`${"é".repeat(32)} int`), MYSQL + t(`${"é".repeat(64)} int`)],
  [
    "reserved_name",
    "",
    PG + table("user", "time int"),
    MYSQL + table("user", "end int"),
    'Rename to "users"',
  ],
  [
    "reserved_name",
    "",
    MSSQL + table("Items", "Order int"),
    PG + table("User", "Order int"),
    'Rename to "ItemOrder"',
  ],
  [
    "repeating_columns",
    "",
    t("tag1 text", "tag2 text", "tag3 text"),
    t("line1 text", "line2 text", "line3 text"),
  ],
  ["missing_table_note", "", USERS, t("a int", "Note: 'A thing'")],
  ["missing_column_note", "", t("a int"), t("id int", "a int [note: 'In metres']")],
  [
    "circular_dependency",
    "",
    `${t("id int [pk]", "a int [not null]")}${table("u", "id int [pk]", "a int [not null, ref: > t.id]")}Ref: t.a > u.id`,
    posts(REF),
  ],
];

test("every rule has a case", () => {
  expect(RULES.map(({ id }) => id).filter((id) => !CASES.some(([tried]) => tried === id))).toEqual([]);
});

test.each(CASES)(
  "%s {%s} fires, stays quiet, and is cleared by each fix (%#)",
  async (id, parameters, bad, good, ...titles) => {
    const rules = `${id}: { enabled: warn, ${parameters} }`;
    expect(await findingsOf(good, rules)).toEqual([]);
    const findings = await findingsOf(bad, rules);
    expect(findings).toMatchObject([{ rule: id, level: "warning" }]);
    const fixes = findings[0].fixes?.(schemaOf(bad)) ?? [];
    // The tests of cycles hold the titles of theirs.
    if (id === "circular_dependency") expect(fixes).not.toEqual([]);
    else expect(fixes.map(({ title }) => title)).toEqual(titles);
    for (const { edits } of fixes) {
      const fixed = edited(bad, ...edits);
      expect(await findingsOf(fixed, rules)).toEqual([]);
      expect(oracleFaults({ [MAIN]: fixed })).toEqual([]);
    }
  },
);

const keyed = (name, ...lines) => table(name, "id int [pk]", ...lines);

test.each([
  ["another system's id", keyed("sessions") + keyed("t", "provider_session_id int")],
  ["an id that ends as its own table's name does", keyed("default_views", "view_id int")],
  ["a log that outlives its users", USERS + keyed("audit_logs", "user_id int")],
  ["a partitioned table", USERS + table("t [partitioned_by: 'HASH (id)']", "id int [pk]", "user_id int")],
  [
    "an id that is unique only with another",
    table("devices", "device_id int [not null]", "n int [not null]", indexes("(n, device_id) [unique]")) +
      keyed("t", "device_id int"),
  ],
  [
    "a reference that is drawn and not enforced",
    `${posts("user_id int")}Ref: posts.user_id > users.id [inactive]`,
  ],
  ["a day here and a moment there", keyed("t", "end_date date") + keyed("u", "end_date timestamp")],
  ["text here and JSON there", keyed("t", "prompt text") + keyed("u", "prompt jsonb")],
  ["a flag in two spellings", MYSQL + keyed("t", "is_on tinyint(1)") + keyed("u", "is_on tinyint")],
  ["columns with no real name yet", keyed("t", "col_1 int", "col_2 int", "col_3 int")],
  ["a keyword after a schema", PG + keyed("auth.user")],
  ...TEMPLATES.map(({ dbml }, at) => [`template ${at + 1}`, dbml]),
])("the defaults are quiet on %s", async (_, text) => {
  expect(lintSchema(schemaOf(text), await projectConfig({}))).toEqual([]);
});

test("rules that compare tables follow each edit", async () => {
  const analyzer = new Analyzer();
  const config = await projectConfig({});
  const rest = keyed("t", "user_id int", "zip text", indexes("zip [name: 'n']"));
  const steps = [
    ["", []],
    [USERS, ["missing_reference"]],
    [keyed("people", "zip int"), ["inconsistent_column_type"]],
    [MOOD + keyed("n", "a modd"), ["unknown_type", "unused_enum", "name_clash"]],
    [MOOD + keyed("m", "a mood"), []],
  ];
  for (const [text, rules] of steps) {
    analyzer.setFile(MAIN, PG + rest + text);
    expect(lintSchema(analyzer.analyze().schema, config).map(({ rule }) => rule)).toEqual(rules);
  }
});
