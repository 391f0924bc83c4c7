import { Parser } from "@dbml/core";
import { afterAll, describe, expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import { createPglite, resetPglite } from "@/test/pglite";
import { TEMPLATES } from "./templates";

const db = await createPglite();
afterAll(() => db.close());

describe.each(TEMPLATES)("the $name template", ({ dbml }) => {
  const { schema, diagnostics } = readDbml([{ name: "main.dbml", text: dbml }]);

  test("opens without a complaint, here and in dbdiagram's parser", () => {
    expect(diagnostics).toEqual([]);
    expect(Parser.parse(dbml, "dbmlv2").schemas[0].tables).toHaveLength(schema.tables.length);
  });

  test("has every table in a group, and exports DDL that runs", async () => {
    const names = (tables) => tables.map(({ name }) => name).sort();
    expect(names(schema.groups.flatMap(({ tables }) => tables))).toEqual(names(schema.tables));
    await resetPglite(db);
    await db.exec((await writePostgresDdl(schema)).sql);
    const { rows } = await db.query("SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'");
    expect(names(rows)).toEqual(names(schema.tables));
  });
});
