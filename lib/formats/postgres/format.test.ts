import { expect, test } from "vitest";
import { convert } from "../convert";

const files = (texts) => Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

test("a folder of migrations gives the schema that its last file leaves, without its down files", async () => {
  const { from, files: written } = await convert({
    to: "postgres",
    files: files({
      "10_rename.up.sql": "ALTER TABLE users RENAME mail TO email; ALTER TYPE role ADD VALUE 'owner';",
      "10_rename.down.sql": "ALTER TABLE users RENAME email TO mail;",
      "2_mail.up.sql": "ALTER TABLE users ADD mail text, DROP name;",
      "1_start.up.sql": "CREATE TYPE role AS ENUM ('user'); CREATE TABLE users (name text, role role);",
      "1_start.down.sql": "DROP TABLE users;",
    }),
  });
  expect(from).toBe("postgres");
  expect(written[0].content).toBe(
    "CREATE TYPE role AS ENUM ('user', 'owner');\n\nCREATE TABLE users (\n  role role,\n  email text\n);\n",
  );
});

test.each([
  ["postgres", "create table a (id int)"],
  ["dbml", "Table a {\n  id int [note: '''\nCREATE TABLE in a note\n''']\n}"],
])("pasted text is recognised as %s", async (id, text) => {
  expect((await convert({ to: "dbml", files: files({ pasted: text }) })).from).toBe(id);
});
