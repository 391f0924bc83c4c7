import { readFileSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { printDbml } from "@/lib/dbml/print/schema";
import { readDbml } from "@/lib/dbml/read";
import { catalogListing, createPglite, resetPglite } from "@/test/pglite";
import { writePostgresDdl } from "./ddl/write";
import { quoteIdentifier } from "./quote";
import { restoreShorthand } from "./restore-shorthand";
import { readPostgresScript } from "./script/read";

const read = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url), "utf8");
const problems = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity !== "info");

let db;
beforeAll(async () => (db = await createPglite()));
beforeEach(() => resetPglite(db));
afterAll(() => db.close());

async function ddlOfDbml(text) {
  const { schema, diagnostics } = readDbml([{ name: "main.dbml", text }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return writePostgresDdl(schema);
}

async function roundTrip(text) {
  const script = await readPostgresScript([{ name: "script.sql", text }]);
  const ddl = await ddlOfDbml(printDbml(script.schema));
  return { sql: ddl.sql, problems: [...problems(script), ...problems(ddl)] };
}

async function listingAfter(sql) {
  await resetPglite(db);
  await db.exec(sql);
  return catalogListing(db);
}

const column = async (query) =>
  (await db.query(query, [], { rowMode: "array" })).rows.map(([value]) => value);

describe("script -> DBML -> DDL makes the same catalog", () => {
  const cases = read("round-trips.sql")
    .split(/^-- case: /m)
    .slice(1);
  test.each(cases.map((text) => [text.split("\n")[0], text.slice(text.indexOf("\n"))]))(
    "%s",
    async (_, script) => {
      const original = await listingAfter(script);
      const result = await roundTrip(script);
      expect(result.problems).toEqual([]);
      expect(await listingAfter(result.sql)).toEqual(original);
    },
  );

  test("an unedited pg_dump, without its rows", async () => {
    const schema = `
      SELECT pg_catalog.set_config('search_path', '', false);
      CREATE FUNCTION public.f() RETURNS text LANGUAGE sql AS $$ SELECT 'a;b'; $$;
      CREATE TABLE public.people (id bigint NOT NULL, name text);
      ALTER TABLE public.people OWNER TO postgres;
      ALTER TABLE public.people ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
        SEQUENCE NAME public.people_id_seq START WITH 1 INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1);\n`;
    const rows = "COPY public.people (id, name) FROM stdin;\n1\tO'Secret; CREATE TABLE x (\n\\.\n";
    const keys = "ALTER TABLE ONLY public.people ADD CONSTRAINT people_pkey PRIMARY KEY (id);\n";
    const result = await roundTrip(`\\restrict k3y\n${schema}${rows}${keys}\\unrestrict k3y\n`);
    expect(result.problems).toEqual([]);
    expect(result.sql).not.toContain("Secret");
    expect(await listingAfter(result.sql)).toEqual(await listingAfter(schema + keys));
  });

  test("foreign keys that DBML cannot draw", async () => {
    const script = `CREATE TABLE a (id int PRIMARY KEY REFERENCES a);
      CREATE TABLE b (id int PRIMARY KEY REFERENCES a REFERENCES a ON DELETE CASCADE);
      ALTER TABLE a ADD CONSTRAINT back FOREIGN KEY (id) REFERENCES b;`;
    expect(await listingAfter((await roundTrip(script)).sql)).toEqual(await listingAfter(script));
  });
});

test("a reference to a table made elsewhere holds where that table is, and is passed over where it is not", async () => {
  const script = "CREATE TABLE profiles (id uuid PRIMARY KEY REFERENCES auth.users ON DELETE CASCADE);";
  const auth = "CREATE SCHEMA auth; CREATE TABLE auth.users (id uuid PRIMARY KEY);";
  const { sql, problems } = await roundTrip(script);
  expect(problems.map(({ code }) => code)).toEqual(["outside-table", "outside-object"]);
  expect(await listingAfter(auth + sql)).toEqual(await listingAfter(auth + script));
  expect(await listingAfter(sql)).toContain("constraint public.profiles profiles_pkey PRIMARY KEY (id)");
  expect((await roundTrip(sql)).sql).toBe(sql);
});

test("hand-written DBML runs, and each loss is named", async () => {
  const ddl = await ddlOfDbml(read("hand-written.dbml"));
  await db.exec(ddl.sql);
  expect(problems(ddl).map(({ message }) => message)).toMatchInlineSnapshot(`
    [
      ""Users.shape" has the type blob_of_things, which Postgres does not know. It is written as text.",
      ""status" is written as "status_2": Postgres has that name in use.",
      ""Users.xmin" is written as "xmin_2": Postgres has that name in use.",
      ""blog.posts.a_column_with_a_name_that_runs_on_well_past_the_limit_of_postgres_one" is written as "a_column_with_a_name_that_runs_on_well_past_the_limit_of_postgr": a name holds at most 63 bytes.",
      ""blog.posts.a_column_with_a_name_that_runs_on_well_past_the_limit_of_postgres_two" is written as "a_column_with_a_name_that_runs_on_well_past_the_limit_of_post_2": a name holds at most 63 bytes.",
      ""Users.born" is not numbered: Postgres cannot count in timestamp.",
      "The default '0000-00-00 00:00:00' of "Users.born" is left out: it is no timestamp.",
      "The default 'gone' of "Users.status" is left out: it is no status_2.",
      ""Users.settings" is written as jsonb, so that it can be indexed.",
      "The default 'not json' of "Users.settings" is left out: it is no json.",
      "The ON UPDATE of "Users.changed" is left out: in Postgres that takes a trigger.",
      "The default cuid() of "Users.code" is left out: Postgres has no function cuid().",
      "The default 1); DROP TABLE status; -- of "Users.sneaky" is left out: Postgres cannot read it.",
      "The index (name, bio) of "Users" is written as a B-tree: a hash index cannot be on several columns.",
      "The index (getdate()) of "Users" is left out: the result of now() can change.",
      "The index (lower(nickname)) of "Users" is left out: there is no column "nickname".",
      "The reference from blog.posts.title to Users.name is left out: Users.name is not unique. Make it a primary key or unique.",
      "The reference from blog.posts.author to Users.id is left out: Postgres cannot compare varchar with integer. Give both ends one type.",
      "Record 2 of "tags" is left out: its "name" is refused, since it is too large for varchar(5).",
      "A record of "blog.posts" refers to ["7"], which "Users" does not hold. The foreign key is written as NOT VALID.",
      ""by_name" on "tags" is written as "by_name_2": Postgres has that name in use.",
    ]
  `);
  await db.exec(`INSERT INTO "Users" DEFAULT VALUES; INSERT INTO tags (name) VALUES ('new')`);
  expect(
    await column(`SELECT concat_ws(' ', id, number, active, flag, level, size, ticket) FROM "Users"`),
  ).toEqual(["1 1 t f 1 s 1"]);
  expect(await column("SELECT id || name FROM tags ORDER BY id")).toEqual(["1it's", "5b", "6new"]);
  expect(await catalogListing(db)).toEqual(
    expect.arrayContaining([
      "constraint public.tags tags_user_id_key UNIQUE (user_id)",
      "constraint public.tags_posts tags_posts_pkey PRIMARY KEY (tags_id, posts_id)",
      "constraint public.tags_posts tags_posts_posts_id_fkey FOREIGN KEY (posts_id) REFERENCES blog.posts(id)",
    ]),
  );
});

test.each([
  ..."int varchar(3) bool date time uuid json int[] bytea money xml point interval bit inet".split(" "),
  ..."decimal(3,1) tsvector enum('a') serial daterange macaddr vector(3)".split(" "),
])("whatever default, check, index or reference is put on a %s column, the DDL runs", async (type) => {
  const defaults = ["1", "0.5", "true", "''", "'a'", "'1'", "`now()`", "`uuid()`", "null"];
  const methods = ["btree", "hash", "gin", "gist", "spgist", "brin"];
  const checks = /^(?:int|varchar\(3\)|bool|date|uuid|enum.*)$/.test(type)
    ? "`c0 = 1`\n`c0 IN ('a', 'b')`"
    : "`true`";
  const { sql } = await ddlOfDbml(`Table t {
    ${defaults.map((value, at) => `c${at} "${type}" [default: ${value}]`).join("\n")}
    code "${type}" [unique, increment]
    indexes {\n${methods.map((method, at) => `c${at} [type: ${method}]`).join("\n")}\n}
    checks {\n${checks}\n}
  }
  Ref: t.c8 > t.code`);
  await db.exec(sql);
  expect(await column("SELECT count(*) FROM information_schema.columns WHERE table_name = 't'")).toEqual([
    10,
  ]);
});

test("DDL reads as a person would write it", async () => {
  const { sql } = await ddlOfDbml(`
    Table orders {
      id bigint [pk, increment]
      user_id int [not null, ref: > users.id]
      total decimal(10,2) [default: 0, check: \`total >= 0\`, note: 'In euros']
      indexes { user_id }
    }
    Table users {
      id serial [pk]
      email varchar(160) [not null, unique]
    }`);
  await db.exec(sql);
  expect(sql).toMatchInlineSnapshot(`
    "CREATE TABLE users (
      id serial PRIMARY KEY,
      email varchar(160) NOT NULL UNIQUE
    );

    CREATE TABLE orders (
      id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
      user_id integer NOT NULL,
      total numeric(10,2) DEFAULT 0 CHECK (total >= 0),
      FOREIGN KEY (user_id) REFERENCES users (id)
    );
    COMMENT ON COLUMN orders.total IS 'In euros';
    CREATE INDEX orders_user_id_idx ON orders (user_id);
    "
  `);
});

test("checks printed by the catalog, with their shorthand restored, load as the same checks", async () => {
  const table = (checks) => `CREATE TABLE t (a int, s varchar(5), ${checks.join(", ")})`;
  const original = await listingAfter(
    table([
      "CHECK (s IN ('a', 'b'))",
      "CHECK (a BETWEEN 1 AND 2 AND s NOT IN ('c', 'd'))",
      "CHECK (a NOT BETWEEN 3 AND 4 OR a = 3)",
    ]),
  );
  const printed = await column(
    "SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 't'::regclass",
  );
  expect(await listingAfter(table(printed))).not.toEqual(original);
  expect(await listingAfter(table(printed.map(restoreShorthand)))).toEqual(original);
});

test("a name is quoted exactly where Postgres would quote it", async () => {
  const { rows } = await db.query("SELECT word, quote_ident(word) AS quoted FROM pg_get_keywords()");
  expect(rows.map(({ word }) => quoteIdentifier(word))).toEqual(rows.map(({ quoted }) => quoted));
});
