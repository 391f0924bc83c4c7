import { describe, expect, test } from "vitest";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { FACETS, factsOf } from "@/test/formats/facets";
import { convert } from "../convert";
import { FORMATS } from "../registry";

const filesOf = (files) =>
  Object.entries(typeof files === "string" ? { stdin: files } : files).map(([name, it]) => saved(name, it));
async function run(files, to = "dbml", options = {}) {
  const result = await convert({ files: filesOf(files), to, options });
  const faults = result.diagnostics.filter(({ severity }) => severity !== "info");
  return { from: result.from, text: result.files[0].content, faults, codes: faults.map(({ code }) => code) };
}
const schemaOf = async (files) => (await read(filesOf(files))).schema;

const SCHEMACT = `enum Stage {
  DRAFT
  'in print'
}

// Who writes, René too
model Author {
  id      Serial       @pk
  penName VarChar(80)  @unique @default('it\\'s me')
  age     SmallInt     @check(age >= 0)
  joined  Timestamp    @notnull @default(CURRENT_TIMESTAMP)
}

model Book {
  authorId Int          @notnull @references(Author.id) @onDelete('SET DEFAULT') @onUpdate(CASCADE)
  number   BigInt       @notnull
  stage    Stage        @default(DRAFT)
  price    Decimal(8,2) @default(-1.5)

  @@pk(authorId, number)
  @@unique(stage, number)
  @@index(price, stage)
}
`;

const SIGIL = `# A heading

model Shelf { id Serial @pk code Char @notnull }
model Box {
  id Uuid @pk
  size Enum(small, 'very big') @default(small)
  packed Timestamp @default(now)
  weight Numeric @default('-1')
  shelfId Int @ref(Shelf.id) @onDelete(cascade)
}
> CREATE INDEX by_size ON "Box" (size)
> CREATE UNIQUE INDEX by_code
>   ON "Shelf" (code);
`;

const GODB = `model Category {
  id    string  @id @uuid
  label string? // As in the café
  items MenuItem[]
}

model MenuItem {
  id         int     @id
  categoryId string  @foreign(Category.id)
  price      decimal @default(2.5)
  Model_no   text?
  boxID      int?
  box        Box?    @relation(fields: [boxID], references: [id])
}

model Box {
  id int @id
}
`;

const GOREL = `connection:
  provider: postgresql
  url: postgres://ann:hunter2@db/shop
models:
  - name: Club
    properties:
      - { name: id, type: string, default: uuid(), id: true }
      - { name: motto, type: string, default: "'Olé'", unique: true }
      - { name: tags, type: "string[]" }
      - { name: squad, type: "Player[]" }
  - name: Player
    properties:
      - name: id
        type: int
        default: autoincrement()
        id: true
      - { name: born, type: "dateTime?" }
      - { name: fit, type: boolean, default: true }
      - { name: side, type: Side }
      - { name: clubId, type: string }
      - { name: team, type: Club, relationField: clubId, referenceField: id }
      - { name: card, type: Card }
  - name: Card
    properties:
      - { name: id, type: int, id: true }
      - { name: player, type: Player, relationField: id, referenceField: id }
enums:
  - name: Side
    values: [Left, Right]
`;

describe.each([
  ["schemact", "a.sigl", SCHEMACT, Object.keys(FACETS)],
  ["godb", "a.schema", GODB, ["tables", "columns", "notNull", "references", "tableNotes", "columnNotes"]],
  ["gorel", "a.yml", GOREL, ["tables", "references", "cardinalities"]],
])("%s", (id, name, text, keeps) => {
  test("reads back what it writes", () => checkRoundTrip(id, keeps));
  test("survives damage", () => checkMutations(id, name, text));
  test("is the same however it is saved", () => checkSavedForms(id, name, text));

  test("means the same after a trip through DBML", async () => {
    const dbml = (await run(text)).text;
    expect((await run((await run(dbml, id)).text)).text.split("\n").sort()).toEqual(dbml.split("\n").sort());
  });
});

async function dbmlOf(source) {
  const { text, faults } = await run(source);
  expect(faults).toEqual([]);
  return text;
}

test("Schemact is read as the tables that it makes", async () => {
  expect(await dbmlOf(SCHEMACT)).toMatchInlineSnapshot(`
    "Enum Stage {
      DRAFT
      "in print"
    }

    Table Author {
      id integer [pk, increment]
      penName varchar(80) [unique, default: 'it\\'s me']
      age smallint [check: \`age >= 0\`]
      joined timestamp [not null, default: \`now()\`]

      Note: 'Who writes, René too'
    }

    Table Book {
      authorId integer
      number bigint
      stage Stage [default: 'DRAFT']
      price decimal(8,2) [default: -1.5]

      indexes {
        (authorId, number) [pk]
        (stage, number) [unique] /*@ constraint */
        (price, stage)
      }
    }

    Ref: Book.authorId > Author.id [delete: set default, update: cascade]
    "
  `);
});

test("GoDB is read as the tables that it makes", async () => {
  expect(await dbmlOf(GODB)).toMatchInlineSnapshot(`
    "Table categories [godb_relations: 'items MenuItem[]'] {
      id uuid [pk, default: \`gen_random_uuid()\`]
      label varchar(255) [note: 'As in the café']
    }

    Table menu_items [godb_relations: 'box Box? @relation(fields: [boxID], references: [id])'] {
      id integer [pk, increment]
      category_id uuid [not null]
      price decimal(10,2) [not null, default: 2.5]
      model_no text
      box_i_d integer
    }

    Table boxes {
      id integer [pk, increment]
    }

    Ref: menu_items.category_id > categories.id
    Ref: menu_items.box_i_d > boxes.id
    "
  `);
});

test("GoRel is read as the tables that it makes", async () => {
  expect(await dbmlOf(GOREL)).toMatchInlineSnapshot(`
    "Project {
      database_type: 'PostgreSQL'
    }

    Enum Side {
      Left
      Right
    }

    Table Club {
      id uuid [pk, default: \`gen_random_uuid()\`]
      motto text [not null, unique, default: 'Olé']
      tags text[]
    }

    Table Player {
      id integer [pk, increment]
      born timestamptz
      fit boolean [not null, default: true]
      side "Side" [not null]
      clubId uuid [not null]
    }

    Table Card {
      id integer [pk]
    }

    Ref: Player.clubId > Club.id [gorel_field: 'team', gorel_back_field: 'squad']
    Ref: Player.id - Card.id
    "
  `);
});

test.each([
  ["schemact", SCHEMACT],
  ["schemact", "model A {\n  email VarChar(9) @unique\n}"],
  ["schemact", "model A { id Int @pk }"],
  ["schemact", "enum E {\n  X\n}\nmodel A {\n  id Int @pk // not @id\n  ref Text @default('a:b-c')\n}"],
  ["godb", GODB],
  ["godb", "model A {\n  id int @id\n}"],
  ["gorel", GOREL],
  ["gorel", '{"models":[{"properties":[{"id":true,"name":"id","type":"int"}],"name":"A"}]}'],
  ["prisma", "model A {\n  id Int @id\n}"],
  ["prisma", "model A {\n  id String @id\n  body Text\n}\nmodel Text {\n  id Int @id // was Serial @pk\n}"],
  ["prisma", "model a {\n  id Int @id\n  text text?\n  name String\n}"],
  ["dbml", "Table a {\n  id int [note: '''\nmodel A {\n  id int @id\n}''']\n}"],
])("only %s is sure of its text: %#", (id, text) => {
  const scores = FORMATS.map((it) => [it.id, it.detect?.(text) ?? 0]);
  const best = Math.max(...scores.map(([, score]) => score));
  expect(scores.filter(([, score]) => score === best).map(([it]) => it)).toEqual([id]);
});

describe("Schemact", () => {
  test("in its compiler's syntax reads back, and survives damage", async () => {
    await checkRoundTrip("schemact", Object.keys(FACETS), { syntax: "tool" });
    await checkMutations("schemact", "a.sigl", SIGIL);
  });

  test("has its compiler's spellings read, and its SQL applied", async () => {
    expect(await dbmlOf(SIGIL)).toMatchInlineSnapshot(`
      "Project {
        database_type: 'PostgreSQL'
      }

      Enum Box_size {
        small
        "very big"
      }

      Table Shelf {
        id integer [pk, increment]
        code char(1) [not null]

        indexes {
          code [unique, name: 'by_code']
        }
      }

      Table Box {
        id uuid [pk]
        size "Box_size" [default: 'small']
        packed timestamp [default: \`now()\`]
        weight numeric(10,2) [default: -1]
        shelfId integer

        indexes {
          size [name: 'by_size']
        }
      }

      Ref: Box.shelfId > Shelf.id [delete: cascade]
      "
    `);
  });

  test("applies a folder's migrations by their numbers", async () => {
    const schema = await schemaOf({
      "m/10_again.sact": "model B {\n  code Text @pk\n  c Int @references(C.id)\n}",
      "m/2_more.sigl":
        'model A {\n  name Text @notnull\n}\n> DROP TABLE "B";\n> CREATE TABLE "C" (id int UNIQUE);',
      "m/1_start.sigl": "model A {\n  id Serial @pk\n  name Char(2)\n}\nmodel B {\n  id Serial @pk\n}",
    });
    expect(factsOf(schema, "columns")).toEqual(["A: id, name", "B: code, c", "C: id"]);
    expect(schema.tables[0].columns[1]).toMatchObject({ type: { spelling: "text" }, notNull: true });
    expect(schema.references).toMatchObject([{ from: { columns: ["c"] }, to: { table: { name: "C" } } }]);
  });

  test("is written with Serial for a sequence's column, and without SQL that needs a lost type", async () => {
    const sql = `CREATE SEQUENCE s; CREATE TABLE a (id int DEFAULT "nextval"('s'), b int[] CHECK (cardinality(b) > 0));`;
    const { text, codes } = await run(sql, "schemact");
    expect(text).toBe("model a {\n  id Serial\n  b  Text\n}\n");
    expect(codes).toContain("needs-left-out");
  });

  test("names each fault at its place, and reads the rest", async () => {
    const text = `model A {\n  id Serial @pk\n  b Txet\n  c Int @default(1\n  d Int @uniqe\n  !\n}\n> CREATE INDEX ON nowhere (a);`;
    const { faults } = await run(text);
    expect(faults.map(({ line }) => line).sort()).toEqual([3, 4, 5, 6, 8]);
    expect(faults.map(({ message }) => message).join()).toMatch(
      /Did you mean "Text".*Did you mean "@unique"/,
    );
    expect(factsOf(await schemaOf(text), "columns")).toEqual(["A: id, b, c, d"]);
  });
});

test("GoDB is written with the names of which it makes the tables' own", async () => {
  const tables = ["addresses", "cities", "invoices", "data_2_rows", "Person"];
  const dbml = tables.map((it) => `Table ${it} {\n  id int [pk, increment]\n  model_id int\n}\n`).join("");
  const { text, faults } = await run(dbml, "godb");
  expect(text.match(/(?<=^\s*model ?)\w+/gm)).toEqual(["Address", "City", "Invoice", "Data_2Row", "Person"]);
  expect(faults).toMatchObject([
    { code: "renamed", message: expect.stringContaining('"Person" as "persons"') },
  ]);
});

describe("GoRel", () => {
  test.each([
    GOREL,
    GOREL.replace("url: postgres", "url: *postgres"),
    GOREL.replace("enums:", "enums: postgres://ann:hunter2@db\nother:"),
  ])("never shows the connection's URL: %#", async (text) => {
    expect(JSON.stringify(await run(text).catch(({ message }) => message))).not.toContain("hunter2");
  });

  test("takes properties that are indented like models for the model's above", async () => {
    const text =
      "models:\n  - name: A\n    properties:\n  - name: id\n    type: int\n    id: true\n  - name: b\n    type: string?";
    expect(factsOf(await schemaOf(text), "columns")).toEqual(["A: id, b"]);
  });

  const DBML = "Enum e {\n  a\n  b\n}\nTable t {\n  line1 e [default: 'a']\n}";

  test("is written as its validator wants it, with each change named", async () => {
    const { text, codes } = await run(DBML, "gorel");
    expect(text).toMatch(/id: true\n +- name: line_one\n +type: string\?\nenums/);
    expect(codes.sort()).toEqual(["added-column", "changed-type", "no-such-defaults", "renamed"]);
  });

  test("keeps a nullable enum and its default in the documented syntax", async () => {
    expect((await run(DBML, "gorel", { syntax: "documented" })).text).toMatch(/type: e\?\n +default: a\n/);
  });
});
