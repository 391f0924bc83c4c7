import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { writeSchema } from "@/lib/formats/convert";
import { isInputError } from "@/lib/schema/diagnostics";
import { HARD_SCHEMA } from "../hard-schema";
import { seeded } from "../random";
import { isMissing } from "../programs";
import { runSqlite } from "../sqlite";
import { temporaryFolder } from "../temporary-folder";
import { everydaySchema } from "./everyday-schemas";
import { checkMutations, expectValidDbml, read, saved } from "./laws";

const RUNS = Number(process.env.CROWFOOT_PROPERTY_RUNS ?? 25);

const SCRIPTS = {
  mysql: `CREATE TABLE \`a\` (id int unsigned AUTO_INCREMENT PRIMARY KEY, kind enum('x','y') DEFAULT 'x' COMMENT 'k',
  at timestamp(3) ON UPDATE CURRENT_TIMESTAMP(3), twice int AS (id * 2), KEY k (kind, at DESC)) ENGINE=InnoDB;
CREATE TABLE b (id int, a_id int unsigned, CONSTRAINT f FOREIGN KEY (a_id) REFERENCES a (id) ON DELETE CASCADE);
ALTER TABLE b CHANGE id code varchar(9) NOT NULL FIRST, ADD UNIQUE u (code(4)), ADD CHECK (code <> '');
RENAME TABLE b TO c; CREATE TABLE d LIKE a;
/*!50001 CREATE VIEW v AS SELECT id FROM a */;
DELIMITER //
CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW BEGIN SET NEW.kind = 'y'; END//
`,
  sqlite: `CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT, [name] TEXT COLLATE NOCASE UNIQUE, n DEFAULT (1 + 2));
CREATE TABLE b (id INT, a_id REFERENCES a ON DELETE SET NULL, twice AS (id * 2), PRIMARY KEY (id), CHECK (id > 0)) WITHOUT ROWID;
CREATE UNIQUE INDEX i ON a (lower(name), n DESC) WHERE n > 0;
ALTER TABLE a RENAME COLUMN n TO m; ALTER TABLE b ADD note TEXT DEFAULT 'x'; ALTER TABLE b RENAME TO c;
CREATE VIEW v (x) AS SELECT id FROM a;
CREATE TRIGGER t AFTER INSERT ON a BEGIN DELETE FROM c; END;
`,
  mssql: `CREATE TYPE dbo.Code FROM nvarchar(9) NOT NULL
GO
CREATE TABLE [s].[a] (id int IDENTITY(1,1) CONSTRAINT p PRIMARY KEY CLUSTERED, code dbo.Code, twice AS (id * 2) PERSISTED) ON [PRIMARY]
CREATE TABLE b (id int NOT NULL, a_id int, at datetime2(3) CONSTRAINT d DEFAULT (getdate()), CHECK (id > 0))
ALTER TABLE b WITH CHECK ADD CONSTRAINT f FOREIGN KEY (a_id) REFERENCES s.a (id) ON DELETE CASCADE
CREATE UNIQUE INDEX i ON b (id DESC) INCLUDE (at) WHERE id > 1
EXEC sp_rename 'b.at', 'made', 'COLUMN'
EXEC sp_addextendedproperty 'MS_Description', N'x', 'SCHEMA', 's', 'TABLE', 'a'
GO
CREATE VIEW v AS SELECT id FROM b
GO
`,
  oracle: `CREATE SEQUENCE s START WITH 5;
CREATE TABLE a (id NUMBER(10) GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name VARCHAR2(9 CHAR) DEFAULT q'[x]' CONSTRAINT n NOT NULL) TABLESPACE t;
CREATE TABLE b (id NUMBER DEFAULT s.NEXTVAL, a_id REFERENCES a, at DATE, CHECK (id > 0)) PARTITION BY HASH (id);
ALTER TABLE b ADD (CONSTRAINT u UNIQUE (id, at) DEFERRABLE) MODIFY (at NOT NULL);
CREATE INDEX i ON a (UPPER(name)); COMMENT ON COLUMN a.name IS 'x'; RENAME b TO c;
CREATE OR REPLACE TRIGGER t BEFORE INSERT ON a FOR EACH ROW BEGIN NULL; END;
/
`,
  snowflake: `USE SCHEMA d.s; CREATE SEQUENCE q START = 5;
CREATE OR REPLACE TRANSIENT TABLE a (id NUMBER(38,0) AUTOINCREMENT START 1 INCREMENT 1 PRIMARY KEY, body VARIANT COMMENT 'x') CLUSTER BY (id) COMMENT = 'y';
CREATE TABLE b (id INT DEFAULT q.NEXTVAL, a_id INT, at TIMESTAMP_NTZ(9), CONSTRAINT f FOREIGN KEY (a_id) REFERENCES a (id) RELY);
CREATE TABLE c CLONE b; ALTER TABLE c RENAME COLUMN at TO made; ALTER TABLE b ADD UNIQUE (id, at);
CREATE SECURE VIEW v (x) AS SELECT body:x FROM a;
CREATE FUNCTION f() RETURNS INT AS $$ 1 $$;
`,
};

const MONGODB = `{"_id":{"$oid":"65a000000000000000000001"},"name":"a","tags":["x"],"at":{"$date":"2024-01-01T00:00:00Z"}}
{"_id":{"$oid":"65a000000000000000000002"},"home":{"zip":{"$numberLong":"5"}},"lines":[{"n":1.5,"ok":true}]}
{ _id: ObjectId('65a000000000000000000003'), name: null, at: ISODate("2024-01-01"), like: /a+/i }
`;

async function written(schema, to) {
  const { files } = await writeSchema(schema, { to });
  return files.reduce((a, b) => (b.content.length > a.content.length ? b : a));
}

describe("a damaged file is refused with a message, or opens", { timeout: RUNS * 2000 }, () => {
  test.each(Object.entries(SCRIPTS))("%s", (id, script) => checkMutations(id, "a.sql", script));

  test("mongodb", () => checkMutations("mongodb", "people.json", MONGODB));

  test("dbml", async () => checkMutations("dbml", "a.dbml", (await written(HARD_SCHEMA, "dbml")).content));

  // The readers of code are slower, and rest on their languages' own parsers, so only a search tries them.
  const code = process.env.CROWFOOT_PROPERTY_RUNS ? ["drizzle", "typeorm", "gorm", "bun", "rails"] : [];
  test.each(["prisma", ...code])("%s", async (id) => {
    const { name, content } = await written(everydaySchema(3), id);
    await checkMutations(id, name, content);
  });

  async function checkDamagedBytes(name, bytes) {
    // Most of a database's page is empty.
    const used = [...bytes.keys()].filter((at) => bytes[at] || bytes[at + 1]);
    let opened = 0;
    for (let seed = 1; seed <= RUNS * 8; seed++) {
      const random = seeded(seed);
      const damaged = Buffer.from(random(8) ? bytes : bytes.subarray(0, random(bytes.length)));
      for (let left = 1 + random(4); left > 0; left--)
        damaged[used[random(used.length)]] = [0, 1, 0x7f, 0xff, random(256)][random(5)];
      const result = await read([saved(name, damaged)]).catch((error) => {
        if (!isInputError(error)) throw new Error(`${error.message}, with seed ${seed}`, { cause: error });
      });
      if (!result) continue;
      opened++;
      await expectValidDbml(result.schema, `seed ${seed}`);
    }
    expect(opened).toBeGreaterThan(0);
  }

  test("a zip file", () => {
    const files = { "db/1.sql": Buffer.from(SCRIPTS.mysql), "db/2.sql": Buffer.from("DROP TABLE d;") };
    return checkDamagedBytes("a.zip", zipSync(files, { mtime: "2024-01-01" }));
  });

  test.skipIf(isMissing("sqlite3"))("a SQLite database", () => {
    const path = join(temporaryFolder({}), "a.db");
    runSqlite(
      `PRAGMA page_size = 512; ${SCRIPTS.sqlite} CREATE TABLE e (${"-- a long row\n".repeat(50)} id);`,
      path,
    );
    return checkDamagedBytes("a.db", readFileSync(path));
  });
});
