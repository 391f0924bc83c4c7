import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { writeMysqlDdl } from "@/lib/engines/mysql/ddl/write";
import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import { writeSqliteDdl } from "@/lib/engines/sqlite/ddl/write";
import { startMariadb } from "@/test/mariadb-server";
import { createPglite, resetPglite } from "@/test/pglite";
import { isMissing } from "@/test/programs";
import { runSqlite } from "@/test/sqlite";
import { temporaryFolder } from "@/test/temporary-folder";
import { findCycles } from "../find-cycles";
import { sqlReport } from "../report";

/** Two cycles whose best links are in one table: a one-to-one key, and a composite one in another order. */
const { schema } = readDbml([
  {
    name: "main.dbml",
    text: `Table regions { id int [pk] }
Table stores {
  id int [pk, increment]
  region_id int [ref: > regions.id]
  manager_id int [not null, unique, note: "Who's in charge"]
  bay int [not null]
  site varchar(8) [not null, default: 'x']
  indexes {
    region_id
    (bay, site)
  }
}
Table staff {
  id int [pk]
  store_id int [not null]
}
Table depots {
  code varchar(8)
  slot int
  store_id int [not null]
  indexes { (code, slot) [pk] }
}
Ref: stores.manager_id > staff.id
Ref: stores.(bay, site) > depots.(slot, code)
Ref: staff.store_id > stores.id [delete: cascade]
Ref: depots.store_id > stores.id [delete: cascade]
`,
  },
]);

const rows = (id) => `INSERT INTO stores (id, manager_id, bay, site) VALUES (${id}, ${id}0, ${id}1, 'n');
  INSERT INTO staff VALUES (${id}0, ${id}); INSERT INTO depots VALUES ('n', ${id}1, ${id});`;
const AFTER_STORE = "INSERT INTO staff VALUES (20, 2); INSERT INTO depots VALUES ('n', 21, 2);";
const INSERTS = {
  nullable: `INSERT INTO stores (id, manager_id, bay, site) VALUES (2, NULL, 21, NULL); ${AFTER_STORE}
    UPDATE stores SET manager_id = 20, site = 'n' WHERE id = 2;`,
  deferrable: `BEGIN; ${rows(2)} COMMIT;`,
  junction: `INSERT INTO stores (id) VALUES (2); ${AFTER_STORE}
    INSERT INTO stores_manager VALUES (2, 20); INSERT INTO stores_bay_site VALUES (2, 21, 'n');`,
};
const JUNCTIONS = "stores_manager m JOIN stores_bay_site d ON d.stores_id = m.stores_id";

/** `open` makes the schema, runs SQL with foreign keys off, and gives a function that runs SQL with them on. */
function provesFixes(engine, kinds, open) {
  test.each(kinds)("a %s script keeps the rows, and lets new ones in", async (kind) => {
    const run = await open(rows(1));
    await expect(run(`BEGIN; ${rows(2)} COMMIT;`)).rejects.toThrow(/foreign key/i);
    await run(await sqlReport(findCycles(schema, { engine }), kind));
    await run(INSERTS[kind]);
    const source = kind === "junction" ? JUNCTIONS : "stores";
    const pairs = await run(`SELECT manager_id, bay, site FROM ${source} ORDER BY 1;`);
    expect(pairs.match(/\w+/g).join(" ")).toBe("10 11 n 20 21 n");
    const holder = kind === "junction" ? "stores_manager" : "stores";
    const point = (id) => run(`UPDATE ${holder} SET manager_id = ${id} WHERE manager_id = 20;`);
    await expect(point(99)).rejects.toThrow(/foreign key/i);
    await expect(point(10)).rejects.toThrow(/unique|duplicate/i);
    await expect(run("UPDATE stores SET region_id = 7;")).rejects.toThrow(/foreign key/i);
    if (kind !== "junction") return;
    const second = "INSERT INTO staff VALUES (30, 1); INSERT INTO stores_manager VALUES (1, 30);";
    await expect(run(second)).rejects.toThrow(/unique|duplicate/i);
    await expect(run("SELECT manager_id FROM stores;")).rejects.toThrow(/column/i);
  });
}

describe("on PostgreSQL", () => {
  let db;
  beforeAll(async () => void (db = await createPglite()), 120_000);
  afterAll(() => db.close());
  provesFixes("postgres", ["nullable", "deferrable", "junction"], async (filling) => {
    await resetPglite(db);
    await db.exec((await writePostgresDdl(schema)).sql);
    await db.exec(`SET session_replication_role = replica; ${filling} RESET session_replication_role`);
    return async (sql) => {
      const results = await db.exec(sql, { rowMode: "array" }).finally(() => db.exec("ROLLBACK"));
      return results.at(-1).rows.join();
    };
  });
});

describe.skipIf(isMissing("mariadbd"))("on MariaDB", () => {
  let server;
  beforeAll(async () => void (server = await startMariadb()), 120_000);
  afterAll(() => server.stop());
  provesFixes("mysql", ["nullable", "junction"], async (filling) => {
    const url = await server.createDatabase(
      `${writeMysqlDdl(schema).sql} SET foreign_key_checks = 0; ${filling}`,
    );
    return (sql) => server.run(url, sql);
  });
});

describe.skipIf(isMissing("sqlite3"))("on SQLite", () => {
  function open(filling, source = schema) {
    const file = join(temporaryFolder({}), "shops.db");
    runSqlite(`PRAGMA synchronous = OFF; ${writeSqliteDdl(source).sql} ${filling}`, file);
    return async (sql) => runSqlite(`PRAGMA synchronous = OFF; PRAGMA foreign_keys = ON;\n${sql}`, file);
  }
  provesFixes("sqlite", ["nullable", "deferrable", "junction"], open);

  test("a table that is made again keeps its indexes, triggers, views and numbering", async () => {
    const sql = "CREATE TRIGGER opened AFTER INSERT ON stores BEGIN INSERT INTO regions VALUES (new.id); END";
    const source = {
      ...schema,
      engine: "sqlite",
      views: [{ name: "shops", query: "SELECT id FROM stores" }],
      sqlObjects: [{ name: "opened", kind: "trigger", engine: "sqlite", table: { name: "stores" }, sql }],
    };
    const run = open(`${rows(1)} UPDATE sqlite_sequence SET seq = 40;`, source);
    const listing = () => run("SELECT type, name FROM sqlite_master ORDER BY 2;");
    const before = await listing();
    await run(await sqlReport(findCycles(source)));
    expect(await listing()).toBe(before);
    await run("INSERT INTO stores (bay, site) VALUES (0, NULL);");
    expect(await run("SELECT max(id) FROM shops; SELECT max(id) FROM regions;")).toBe("41\n41\n");
  });
});
