import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { get_dmmf } from "@prisma/prisma-schema-wasm";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startPostgres } from "@/test/postgres-server";
import { isMissing } from "@/test/programs";
import { migrate } from "./migrations";

const MIGRATIONS = "prisma/migrations";
const TYPES = {
  String: "text",
  Boolean: "boolean",
  Int: "integer",
  BigInt: "bigint",
  Bytes: "bytea",
  Json: "jsonb",
};
const DELETE_ACTIONS = { Cascade: "c", Restrict: "r", SetNull: "n", NoAction: "a" };

/** What schema.prisma asks of a database, in the words of {@link FACTS}. */
function wantedFacts() {
  const prismaSchema = [["schema.prisma", readFileSync("prisma/schema.prisma", "utf8")]];
  const { models, enums, indexes } = JSON.parse(get_dmmf(JSON.stringify({ prismaSchema }))).datamodel;
  const typeOf = ({ kind, type }) =>
    kind === "enum" ? `"${type}"` : type === "DateTime" ? "timestamp(3) without time zone" : TYPES[type];
  const defaultOf = ({ default: value }) =>
    ({ now: "CURRENT_TIMESTAMP", autoincrement: "nextval" })[value?.name] ?? value ?? "none";
  const fieldFacts = (model, field) => {
    const { name, kind, type, isRequired, relationFromFields: from, relationToFields: to } = field;
    if (kind !== "object")
      return `${model}.${name} ${typeOf(field)} required=${isRequired} default=${defaultOf(field)}`;
    return from.length > 0
      ? `${model}(${from}) -> ${type}(${to}) ${DELETE_ACTIONS[field.relationOnDelete]}`
      : [];
  };
  return [
    ...enums.map(({ name, values }) => `enum ${name}(${values.map((value) => value.name)})`),
    ...models.flatMap(({ name, fields }) => fields.flatMap((field) => fieldFacts(name, field))),
    ...indexes.map(
      ({ model, type, fields }) => `${type} index ${model}(${fields.map((field) => field.name)})`,
    ),
  ];
}

const columnsOf = (table, numbers) => `(
  SELECT string_agg(attname, ',' ORDER BY place) FROM unnest(${numbers}) WITH ORDINALITY AS key (number, place)
  JOIN pg_attribute ON attrelid = ${table} AND attnum = number)`;

const FACTS = `
  WITH tables AS (
    SELECT oid, relname FROM pg_class
    WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname <> '_crowfoot_migrations')
  SELECT format('enum %s(%s)', typname, string_agg(enumlabel, ',' ORDER BY enumsortorder)) AS fact
    FROM pg_enum JOIN pg_type ON pg_type.oid = enumtypid GROUP BY typname
  UNION ALL SELECT format('%s.%s %s required=%s default=%s', relname, attname, format_type(atttypid, atttypmod),
      attnotnull::text, coalesce(split_part(pg_get_expr(adbin, adrelid), '(', 1), 'none'))
    FROM tables JOIN pg_attribute ON attrelid = tables.oid AND attnum > 0 AND NOT attisdropped
    LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  UNION ALL SELECT format('%s(%s) -> %s(%s) %s', child.relname, ${columnsOf("conrelid", "conkey")},
      parent.relname, ${columnsOf("confrelid", "confkey")}, confdeltype)
    FROM pg_constraint JOIN tables child ON child.oid = conrelid JOIN tables parent ON parent.oid = confrelid
  UNION ALL SELECT format('%s index %s(%s)', CASE WHEN indisprimary THEN 'id' WHEN indisunique THEN 'unique' ELSE 'normal' END,
      relname, ${columnsOf("indrelid", "indkey")})
    FROM pg_index JOIN tables ON tables.oid = indrelid`;

describe.skipIf(isMissing("postgres"))("migrations", () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());

  async function connect(url) {
    const client = new pg.Client(url ?? (await postgres.createDatabase()));
    await client.connect();
    onTestFinished(() => client.end());
    return client;
  }

  function withLaterMigration(sql) {
    const folder = mkdtempSync(join(tmpdir(), "crowfoot-migrations-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    cpSync(MIGRATIONS, folder, { recursive: true });
    mkdirSync(join(folder, "9999_later"));
    writeFileSync(join(folder, "9999_later/migration.sql"), sql);
    return folder;
  }

  const factsOf = async (client) => (await client.query(FACTS)).rows.map((row) => row.fact).sort();

  test("make the database that schema.prisma describes, even when several instances run them at once", async () => {
    const url = await postgres.createDatabase();
    const clients = [await connect(url), await connect(url), await connect(url)];
    await Promise.all(clients.map((client) => migrate(client, MIGRATIONS)));
    expect(await factsOf(clients[0])).toEqual(wantedFacts().sort());
  });

  test("leave the database as it was when one fails", async () => {
    const client = await connect();
    await expect(migrate(client, withLaterMigration("SELECT 1 / 0"))).rejects.toThrow("division by zero");
    expect(await factsOf(client)).toEqual([]);
  });

  test("upgrade a database, which an older Crowfoot then refuses", async () => {
    const client = await connect();
    await migrate(client, MIGRATIONS);
    await migrate(client, withLaterMigration("CREATE TABLE later (id int)"));
    expect(await factsOf(client)).toContain("later.id integer required=false default=none");
    await expect(migrate(client, MIGRATIONS)).rejects.toThrow("newer Crowfoot");
  });
});
