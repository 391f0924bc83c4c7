import { describe, expect, test } from "vitest";
import { describeEnd } from "@/lib/schema/elements";
import { nameKey } from "@/lib/schema/names";
import { schemaOf } from "@/test/diagrams";
import { factsOf } from "@/test/formats/facets";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { markupSchema } from "@/test/formats/markup-schema";
import { parsedByMermaid } from "@/test/formats/mermaid-parser";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { writeSchema } from "../convert";
import { mermaidFormat } from "./format";

const diagram = (body) => read([saved("a.mmd", `erDiagram\n${body}\n`)]);
const SIGNS = { "many-to-one": ">", "one-to-one": "-", "many-to-many": "<>" };
const linksOf = ({ schema }) =>
  schema.references.map((it) => `${describeEnd(it.from)} ${SIGNS[it.cardinality]} ${describeEnd(it.to)}`);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
async function write(schema, options?) {
  const { files, diagnostics } = await writeSchema(schema, { to: "mermaid", options });
  return { text: files[0].content, diagnostics };
}

const LIBRARY = `---
title: Bibliothèque
---
%%{init: {
  "theme": "forest" }}%%
erDiagram
  accDescr { Who has
    which book }
  direction LR
  %% People
  subgraph desk [Front desk]
    m[Member]:::warm {
      int *id
      varchar(80) e-mail UK "Where #quot;we#quot; write<br>to"
      string? nick
    }
  end
  "stock.Book" { uuid id PK List~string~ tags \`double precision\` \`net weight\` Shelf place }
  貸出["Loans (all)"] {
    int member_id PK, FK
    uuid book_id PK,FK
  }
  m only one to zero or more 貸出 : borrows
  貸出 }o..|| "stock.Book" : ""
  classDef warm fill:#f96
`;

describe("reading", () => {
  test("the whole grammar comes through", async () => {
    await parsedByMermaid(LIBRARY.replace(/^[^]*?erDiagram/, "erDiagram"));
    const result = await read([saved("a.mmd", LIBRARY)]);
    expect(result.diagnostics).toEqual([]);
    expect(result.schema).toMatchObject({
      name: "Bibliothèque",
      note: "Who has\nwhich book",
      settings: { mermaid_direction: "LR" },
      groups: [{ name: "Front desk", tables: [{ name: "Member" }] }],
      tables: [
        {
          name: "Member",
          color: "#f96",
          primaryKey: { columns: ["id"] },
          uniqueKeys: [{ columns: ["e-mail"] }],
        },
        { schema: "stock", name: "Book" },
        {
          name: "貸出",
          settings: { mermaid_alias: "Loans (all)" },
          primaryKey: { columns: ["member_id", "book_id"] },
        },
      ],
      references: [{ note: "borrows" }, { settings: { mermaid_line: "dashed" } }],
    });
    const [member, book] = result.schema.tables;
    expect(member.columns.map((it) => [it.notNull, it.note])).toEqual([
      [true, undefined],
      [true, 'Where "we" write\nto'],
      [undefined, undefined],
    ]);
    expect(book.columns.map((it) => [it.name, it.type.spelling, it.settings?.mermaid_type])).toEqual([
      ["id", "uuid", undefined],
      ["tags", "string[]", undefined],
      ["net weight", "double precision", undefined],
      ["place", "text", "Shelf"],
    ]);
    expect(linksOf(result)).toEqual(["貸出.member_id > Member.id", "貸出.book_id > stock.Book.id"]);

    const { text } = await write(result.schema, { subgraphs: "groups" });
    expect((await parsedByMermaid(text)).direction).toBe("LR");
    const again = (await read([saved("a.mmd", text)])).schema;
    expect({ ...again, tables: [] }).toEqual({ ...result.schema, tables: [] });
  });

  test("every spelling of a cardinality means what it does to Mermaid", async () => {
    const spellings = `|o,o|,||,}o,o{,}|,|{,one or zero,zero or one,one or more,one or many,many(1),1+,zero or more,zero or many,many(0),0+,many,only one,one`;
    const lines = ["--", "..", ".-", "-.", "to", "optionally to"];
    for (const [at, spelling] of spellings.split(",").entries()) {
      const body = `a ${spelling} ${lines[at % 6]} ${spelling} b : x`;
      const [{ relSpec }] = (await parsedByMermaid(`erDiagram\n${body}`)).relationships;
      const result = await diagram(body);
      const [{ cardinality, settings }] = result.schema.references;
      expect([cardinality, !settings, codesOf(result).includes("no-minimum-cardinality")], body).toEqual([
        relSpec.cardA.endsWith("MORE") ? "many-to-many" : "one-to-one",
        relSpec.relType === "IDENTIFYING",
        !relSpec.cardA.startsWith("ZERO"),
      ]);
    }
  });

  const USERS = "users { int id PK text email UK }\n";
  test.each([
    ["the label", "t { int a FK int b FK }\nusers ||--o{ t : b", ["t.b > users.id"], ["unused-foreign-key"]],
    [
      "SQL in the label",
      't { text a }\nt }o--|| users : "FOREIGN KEY (a) REFERENCES users (email)"',
      ["t.a > users.email"],
    ],
    [
      "dbterd's label",
      "t { int a text b }\nt }o--|| users : a_and_b--id_and_email",
      ["t.(a, b) > users.(id, email)"],
    ],
    ["a join", 't { int a }\nusers ||--o{ t : "users.id = t.a"', ["t.a > users.id"]],
    ["the table's name", "t { int id PK int UserID }\nusers||--o{t:has", ["t.UserID > users.id"]],
    ["a prefix", "t { int id_user }\nusers 1--0+ t:has", ["t.id_user > users.id"]],
    ["the comment", 't { int a "FK to users" }\nusers ||--o{ t : has', ["t.a > users.id"]],
    [
      "the label's verb",
      "t { int created_by FK int approved_by FK }\nusers ||--o{ t : approves\nusers ||--o{ t : creates",
      ["t.approved_by > users.id", "t.created_by > users.id"],
    ],
    ["Prisma's field", 't { Int editorId Int ownerId }\nt }o--|| users : "owner"', ["t.ownerId > users.id"]],
    ["the only FK mark", "t { int a FK }\nusers ||--o{ t : has", ["t.a > users.id"], ["guessed-column"]],
    ["a parent", "t { int id PK int parent_id }\nt ||--o{ t : has", ["t.parent_id > t.id"]],
    [
      "the side that has it",
      "t { int user_id PK }\nt ||--o| users : of",
      ["t.user_id - users.id"],
      ["no-minimum-cardinality"],
    ],
    [
      "a composite key's names",
      "p { int a PK int b PK }\nt { int b FK int a FK }\nt }o--|| p : a\nt }o--|| p : b",
      ["t.(a, b) > p.(a, b)"],
    ],
    [
      "the column, against the crow's foot",
      "t { int id PK int user_id FK }\nt ||--o{ users : of",
      ["t.user_id > users.id"],
      ["reversed-relationship", "no-minimum-cardinality"],
    ],
    [
      "one of two lines that say the same",
      "t { int user_id }\nusers ||--o{ t : has\nt }o--|| users : of",
      ["t.user_id > users.id"],
      ["repeated-relationship"],
    ],
    [
      "new ones",
      "users ||--o{ t : has\nusers ||--o{ t : checks\nusers ||--o{ t : payer_id",
      ["t.user_id > users.id", "t.checks_user_id > users.id", "t.payer_id > users.id"],
      ["added-column", "added-key"],
    ],
    ["both keys", "t { int id }\nusers }o--o{ t : likes", ["users.id <> t.id"], ["assumed-key"]],
    [
      "a junction table",
      "users }o--o{ users : follows",
      ["users_users.users_id > users.id", "users_users.users_id_2 > users.id"],
      ["added-table"],
    ],
  ])("a relationship finds its columns by %s", async (_, body, links, codes = []) => {
    const result = await diagram(USERS + body);
    expect(linksOf(result)).toEqual(links);
    expect(codesOf(result)).toEqual(codes);
  });

  test.each([
    ["varchar_40_", "varchar(40)"],
    ["numeric_8_2_", "numeric(8,2)"],
    ["decimal(8, 2)", "decimal(8, 2)"],
    ["timestamp_3__with_time_zone", "timestamp(3) with time zone"],
    ["character-varying", "character varying"],
    ["text__", "text[]"],
    ["enum__on___off__", "t_a"],
  ])("the type %s is %s", async (given, spelling) => {
    expect((await diagram(`t { ${given} a }`)).schema.tables[0].columns[0].type.spelling).toBe(spelling);
  });

  test("generators' marks and enums are understood", async () => {
    const prisma = await diagram(
      'Size {\nS S\nL L\n}\n"Shirt" {\nInt id "🗝️"\nString tag "❓"\nSize size\n}\n"Shirt" |o--|| "Size" : "enum:size"',
    );
    expect(prisma.schema.enums).toEqual([{ name: "Size", values: [{ name: "S" }, { name: "L" }] }]);
    expect(factsOf(prisma.schema, "notNull")).toEqual(["Shirt: id: true", "Shirt: size: true"]);
    const mermerd = await diagram('t {\nsize a "{NOT_NULL} <s,l> As sold"\nint b "unique per shop"\n}');
    expect(mermerd.schema.enums[0].name).toBe("size");
    expect(mermerd.schema.tables[0]).toMatchObject({
      columns: [{ notNull: true, note: "As sold" }, { note: "unique per shop" }],
      uniqueKeys: [],
    });
  });

  test("attributes with the name first are turned round", async () => {
    const { schema } = await diagram("t {\nid int PK\ntitle text NOT NULL\nborn date\n}");
    expect(factsOf(schema, "columns")).toEqual(["t: id, title, born"]);
  });

  test("a Markdown file's diagrams merge, and its other blocks are passed over", async () => {
    const text = [
      "# Design\n```mermaid\nflowchart LR\n a --> b\n```",
      "> ```mermaid\n> erDiagram\n> a ||--o{ b : has\n> ```",
      "````md\n```mermaid\nerDiagram\nexample\n```\n````",
      "1. Then:\n   ~~~ mermaid\n   erDiagram\n   a { int id PK }\n   b { int a_id }\n   a ||--o{ b : has\n   ~~~",
    ].join("\n\n");
    const result = await read([saved("design.md", text)]);
    expect([linksOf(result), result.schema.tables.map(nameKey), result.diagnostics]).toEqual([
      ["b.a_id > a.id"],
      ["a", "b"],
      [],
    ]);
    const dbml = `Table t {\n  id int\n  Note: '''\n${text}\n'''\n}`;
    expect((await read([saved("stdin", dbml)])).format.id).toBe("dbml");
    expect(mermaidFormat.detect("classDiagram\n%% not an erDiagram")).toBe(0);
  });

  test("a bad line costs that line, and is named with its place", async () => {
    const result = await diagram("a {\n int id\nb {\n int id\n}\n  a <--> b\nc { int id }");
    expect(result.schema.tables.map(nameKey)).toEqual(["a", "b", "c"]);
    expect(result.diagnostics).toMatchObject([
      { code: "unclosed-entity", line: 2 },
      { code: "syntax", line: 7, column: 3 },
    ]);
    await expect(read([saved("a.mmd", "a --> b")], "mermaid")).rejects.toThrow(/no Mermaid erDiagram/);
  });

  test("damaged files never crash it", () => checkMutations("mermaid", "a.mmd", LIBRARY));
  test("it does not matter how the file was saved", () =>
    checkSavedForms("mermaid", "a.mmd", "erDiagram\n  café ||--o{ table : a\n  café {\n int id PK\n }\n"));
});

describe("writing", () => {
  const SHOP = schemaOf(`
    Table users {
      id int [pk]
      email "character varying(80)" [unique, not null, note: 'In small letters']
    }
    Table shop.orders {
      user_id int [not null, ref: > users.id]
      "sent to" varchar(80) [ref: > users.email]
    }`);

  test("the diagram reads as a person would write it", async () => {
    expect(await write(SHOP)).toEqual({
      diagnostics: [],
      text: `erDiagram
    users {
        int id PK
        varchar(80) email UK "not null; In small letters"
    }

    "shop.orders" {
        int user_id FK "not null"
        varchar(80) \`sent to\` FK
    }

    users ||--o{ "shop.orders" : "user_id"
    users |o--o{ "shop.orders" : "sent to → email"
`,
    });
    expect((await write(SHOP, { attributes: "none" })).text).not.toContain("int");
  });

  test("what is written reads back", () =>
    checkRoundTrip(
      "mermaid",
      "tables columns types notNull primaryKeys references cardinalities columnNotes".split(" "),
    ));

  test.each([
    ["markup", markupSchema()],
    ["the hard schema", HARD_SCHEMA],
  ])("Mermaid sees the same tables and columns in %s, and so does the reader", async (_, schema) => {
    const { text } = await write(schema);
    const { entities, relationships, direction } = await parsedByMermaid(text);
    const shown = (label) => label.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));
    expect(entities.map((it) => [shown(it.label), it.attributes.map(({ name }) => shown(name))])).toEqual(
      schema.tables.map((it) => [
        [it.schema ?? [], it.name].flat().join("."),
        it.columns.map(({ name }) => name),
      ]),
    );
    expect([relationships.length, direction]).toEqual([schema.references.length, "TB"]);
    const labels = [
      ...entities.flatMap((it) => [it.label, ...it.attributes.flatMap((a) => [a.type, a.name, a.comment])]),
      ...relationships.map(({ roleA }) => roleA),
    ];
    expect(labels.filter((it) => /<(?!br>)|[*`~$%\\]|&\S|fa:|_\b|\[\w/.test(it))).toEqual([]);

    const back = (await read([saved("a.mmd", text)])).schema;
    expect(back.references.map(({ note }) => note)).toEqual(schema.references.map(({ note }) => note));
    expect(back.name).toBe(schema.name);
    for (const facet of ["tables", "references", "cardinalities", "columnNotes", "notNull"])
      expect(factsOf(back, facet), facet).toEqual(factsOf(schema, facet));
  });

  test("a diagram past Mermaid's limits is said to be", async () => {
    const tables = Array.from(
      { length: 501 },
      (_, at) => `Table t${at} {\n${"a".repeat(60)} int [ref: > u.id]\n}`,
    );
    const written = await write(schemaOf(`Table u {\nid int [pk]\n}\n${tables.join("\n")}`));
    expect(codesOf(written)).toEqual(["mermaid-text-size", "mermaid-edges"]);
  });
});
