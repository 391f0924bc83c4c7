import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { catalogListing, createPglite, resetPglite } from "@/test/pglite";
import { readCatalog } from "./read-catalog";

const RICH_SCHEMA = readFileSync(new URL("../rich-schema.sql", import.meta.url), "utf8");

const NEWER_FEATURES = `
  CREATE COLLATION simple (provider = builtin, locale = 'C');
  CREATE TABLE rooms (
    id int CONSTRAINT always_numbered NOT NULL, during daterange, floor int GENERATED ALWAYS AS (id / 100) VIRTUAL,
    door text COMPRESSION pglz, wing text NOT NULL NO INHERIT, UNIQUE NULLS NOT DISTINCT (door),
    PRIMARY KEY (id, during WITHOUT OVERLAPS), CHECK (id > 0) NOT ENFORCED);
  ALTER TABLE rooms ADD CONSTRAINT has_door NOT NULL door NOT VALID;
  CREATE TABLE stays (room int, during daterange, door text REFERENCES rooms (door) ON DELETE SET NULL (door) NOT ENFORCED,
    FOREIGN KEY (room, PERIOD during) REFERENCES rooms (id, PERIOD during));
  CREATE TABLE log (id int GENERATED ALWAYS AS IDENTITY, day date NOT NULL) PARTITION BY LIST (day);
  CREATE TABLE log_rest PARTITION OF log DEFAULT;
  CREATE FUNCTION count_rooms() RETURNS bigint BEGIN ATOMIC SELECT count(*) FROM rooms; END;
  CREATE VIEW invoked WITH (security_invoker) AS SELECT count_rooms();`;

it("on the newest PostgreSQL, gives statements that build the same database again", async () => {
  const db = await createPglite();
  onTestFinished(() => db.close());
  await resetPglite(db);
  await db.exec(RICH_SCHEMA + NEWER_FEATURES);
  const original = await catalogListing(db);
  const query = async (sql, values) => (values ? (await db.query(sql, values)).rows : db.exec(sql));
  const { definitions, losses } = await readCatalog(query, []);

  await resetPglite(db);
  await db.exec(`SET check_function_bodies = off; ${definitions.map(({ sql }) => sql).join("\n")}`);
  expect(await catalogListing(db)).toEqual(original);
  expect(losses).toEqual([]);
});
