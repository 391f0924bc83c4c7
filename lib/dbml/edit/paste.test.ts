import fc from "fast-check";
import { expect, test } from "vitest";
import { nameKey } from "@/lib/schema/names";
import { analyzerOf, edited, editedFiles, MAIN, oracleFaults } from "@/test/edits/apply";
import { document } from "@/test/edits/documents";
import { copyAsDbml } from "./copy";
import { planEdits } from "./plan";

const KIND = "Enum kind { news }\n";
const STAMPS = "TablePartial stamps { at date }\n";
const USERS = "Table users as U {\n  id int [pk]\n}\n";
const POSTS = `// What people write
Table posts {
  kind kind // so far
  user_id int [ref: > U.id]
  ~stamps
  indexes {
    kind [name: 'by_kind']
  }
}
`;
const TEXT = [KIND, STAMPS, USERS, POSTS].join("\n");
const table = (key) => ({ kind: "table", key }) as const;
const copy = (...keys) => copyAsDbml(analyzerOf({ [MAIN]: TEXT }), keys.map(table));

test("a copy has the tables' own text, what they need, and only the references among them", () => {
  expect(copy("posts", "users")).toBe(TEXT);
  expect(copy("posts")).toBe([KIND, STAMPS, POSTS.replace(" [ref: > U.id]", "")].join("\n"));
});

test("a paste suffixes the names that are taken, and reuses the same enum and partial", () => {
  const pasted = [USERS, POSTS].join("\n").replace(/\b(users|U|posts|by_kind)\b/g, "$1_2");
  expect(edited(TEXT, { kind: "paste", dbml: TEXT })).toBe(`${TEXT}\n${pasted}`);
  expect(planEdits(analyzerOf({ [MAIN]: TEXT }), [{ kind: "paste", dbml: TEXT }]).created).toEqual([
    { element: table("users_2"), copyOf: table("users") },
    { element: table("posts_2"), copyOf: table("posts") },
  ]);
});

test("a paste keeps a different enum apart, and drops references to absent tables", () => {
  const dbml =
    "\uFEFFEnum kind { other }\r\nTable t {\r\n  k kind [ref: > nowhere.id]\r\n}\r\nRef: t.k > users.id\r\nRef: t.k > gone.id";
  expect(edited(TEXT, { kind: "paste", dbml })).toBe(
    `${TEXT}\nEnum kind_2 { other }\nTable t {\n  k kind_2\n}\nRef: t.k > users.id\n`,
  );
});

test("a duplicate still refers to what its original does", () => {
  expect(edited(TEXT, { kind: "duplicate-tables", tables: ["posts"] })).toContain(
    "Table posts_2 {\n  kind kind // so far\n  user_id int [ref: > users.id]\n",
  );
});

test("a merge adds what the project lacks, and changes nothing that it has", () => {
  const dbml = `Enum kind {\n  news\n  poem\n}
Table users as people {\n  id uuid [pk]\n  team_id int [not null, ref: > teams.id]\n  indexes {\n    team_id\n  }\n}
// New
Table teams {\n  id int [pk]\n  owner_id int [ref: > people.id]\n}
/*@ View everyone { 'SELECT * FROM users' } */
`;
  expect(edited([KIND, USERS].join("\n"), { kind: "merge", dbml })).toBe(`Enum kind {
  news
  poem
}

Table users as U {
  id int [pk]
  team_id int [not null]

  indexes {
    team_id
  }
}

// New
Table teams {
  id int [pk]
  owner_id int [ref: > users.id]
}
/*@ View everyone { 'SELECT * FROM users' } */

Ref: users.team_id > teams.id
`);
});

test("a project that is copied, pasted or merged stays whole and valid", () => {
  const property = fc.property(document, (files) => {
    const analyzer = analyzerOf(files);
    const { schema } = analyzer.analyze();
    const dbml = copyAsDbml(
      analyzer,
      schema.tables.map((item) => table(nameKey(item))),
    );
    const alone = analyzerOf(editedFiles({ [MAIN]: "" }, { kind: "paste", dbml })).analyze();
    expect([alone.schema.tables, alone.schema.references, alone.diagnostics]).toEqual([
      schema.tables,
      schema.references,
      [],
    ]);

    const whole = Object.values(files).join("\n");
    expect(editedFiles(files, { kind: "merge", dbml: whole })).toEqual(files);
    expect(analyzerOf(editedFiles({ [MAIN]: "" }, { kind: "merge", dbml: whole })).analyze().schema).toEqual(
      schema,
    );
    const doubled = editedFiles(files, { kind: "paste", dbml: whole });
    expect(analyzerOf(doubled).analyze().schema.references).toHaveLength(2 * schema.references.length);
    expect(oracleFaults(doubled)).toEqual([]);
  });
  fc.assert(property, { seed: 20261220, numRuns: 6, endOnFailure: true });
});

test("a merge keeps a reference to a table that is outside the schema", () => {
  const dbml = "Table t { id int }\n/*@ Ref: t.id > auth.users.id [external] */\n";
  expect(edited("", { kind: "merge", dbml })).toBe(dbml);
});
