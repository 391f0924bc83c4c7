import { expect, test } from "vitest";
import { parseColumnType } from "./column-type";
import { EMPTY_SCHEMA } from "./model";
import { nameKey, nameOfKey } from "./names";
import { selectTables } from "./select-tables";

const column = (name, rest = {}) => ({ name, type: parseColumnType("int"), ...rest });
const table = (key, rest = {}) => ({
  ...nameOfKey(key),
  columns: [column("id")],
  uniqueKeys: [],
  indexes: [],
  checks: [],
  ...rest,
});
const end = (name) => ({ table: { name }, columns: ["id"] });
const object = (kind, name, sql, on?) => ({
  kind,
  name,
  sql,
  engine: "postgres",
  ...(on && { table: { name: on } }),
});

function select(parts, ...keys) {
  const source = { ...EMPTY_SCHEMA, tables: [table("users"), table("posts")], ...parts };
  const { schema, diagnostics } = selectTables(source, new Set(keys));
  return { ...schema, messages: diagnostics.map(({ message }) => message) };
}

test("references, groups and diagram views keep only the chosen tables", () => {
  const tables = [{ name: "users" }, { name: "posts" }];
  const reference = (from, to) => ({ from: end(from), to: end(to), cardinality: "many-to-one" });
  const references = [reference("posts", "users"), reference("posts", "posts"), reference("users", "posts")];
  expect(
    select({ references, groups: [{ name: "g", tables }], diagramViews: [{ name: "v", tables }] }, "posts"),
  ).toMatchObject({
    tables: [{ name: "posts" }],
    references: [references[1]],
    groups: [{ tables: [{ name: "posts" }] }],
    diagramViews: [{ tables: [{ name: "posts" }] }],
    messages: ['The reference from "posts" (id) is left out, since it needs "users".'],
  });
});

test("a partition goes with its parent, and a child takes over the columns that it inherited", () => {
  const partition = (name, parent) =>
    table(name, { partitionOf: { parent: { name: parent }, bound: "DEFAULT" } });
  const child = table("admins", {
    inherits: [{ name: "users" }],
    columns: [column("id", { inherited: true })],
  });
  const tables = [partition("p1a", "p1"), partition("p1", "users"), table("users"), child];
  const result = select({ tables }, "p1", "p1a", "admins");
  expect(result.tables).toEqual([table("admins")]);
  expect(result.messages).toHaveLength(3);
});

test("an owned sequence goes with its table, unless a chosen table draws from it", () => {
  const ownedBy = { table: { name: "users" }, column: "id" };
  const posts = table("posts", {
    columns: [column("id", { default: { kind: "expression", value: "nextval('public.shared'::regclass)" } })],
  });
  const sequences = [{ name: "own", ownedBy }, { name: "shared", ownedBy }, { name: "free" }];
  expect(select({ tables: [table("users"), posts], sequences }, "posts").sequences).toEqual([
    { name: "shared" },
    { name: "free" },
  ]);
});

test.each([
  ["SELECT * FROM public.users", false],
  ['SELECT * FROM posts, "users"', false],
  ["SELECT * FROM (posts JOIN USERS u ON true)", false],
  ["SELECT 'users'::regclass", false],
  ["SELECT p.users, count(*) AS users FROM posts p WHERE a = 'users' -- users", true],
  ["SELECT * FROM auth.users", true],
])("the view %s can stand without users: %s", (query, stands) => {
  const tables = [table("users"), table("auth.users"), table("posts")];
  expect(select({ tables, views: [{ name: "v", query }] }, "posts", "auth.users").views).toHaveLength(
    Number(stands),
  );
});

test("what needs something that is left out goes too, and is named", () => {
  const result = select(
    {
      views: [
        { name: "outer_view", query: "SELECT * FROM inner_view" },
        { name: "inner_view", query: "TABLE users" },
      ],
      sqlObjects: [
        object(
          "trigger",
          "audit",
          "CREATE TRIGGER audit AFTER INSERT ON posts EXECUTE FUNCTION log()",
          "posts",
        ),
        object("function", "log", "CREATE FUNCTION log() AS $$ INSERT INTO users DEFAULT VALUES $$"),
        object("policy", "mine", "CREATE POLICY mine ON users USING (true)", "users"),
        object("policy", "mine", "CREATE POLICY mine ON posts USING (true)", "posts"),
        object("extension", "citext", "CREATE EXTENSION citext"),
      ],
    },
    "posts",
  );
  expect(result.views).toEqual([]);
  expect(result.sqlObjects.map((it) => nameKey(it.table ?? it))).toEqual(["posts", "citext"]);
  expect(result.messages).toContain('The trigger "audit" is left out, since it needs "log".');
  expect(result.messages).toContain('The view "outer_view" is left out, since it needs "inner_view".');
});
