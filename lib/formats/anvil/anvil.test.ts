import { describe, expect, test } from "vitest";
import {
  delimiterOf,
  parseRequirement,
  requirementOfColumn,
  requirementOfTable,
  sourceColumnsOf,
} from "@/lib/schema/anvil-settings";
import { parseDelimited, sniffDelimiter } from "@/lib/structured/delimited";
import { checkMutations, checkRoundTrip, checkSavedForms, read, saved } from "@/test/formats/laws";
import { convert } from "../convert";

const key = (column) => ({ column, primary_key: true, required: true, data_type: "string" });
const MODEL = {
  name: "Herbarium",
  version: "1.10",
  tables: [
    {
      table: "site",
      required: true,
      columns: [
        { ...key("site_id"), description: "As on the étiquette", examples: ["A1", "B2"] },
        { column: "soil", data_type: "enumeration", enumerations: ["clay", "sand"] },
        { column: "depth", required: "CONDITIONAL (soil = clay, soil != sand)", data_type: "float", min: 0 },
      ],
    },
    {
      table: "sheet",
      required: "CONDITIONAL (site)",
      columns: [
        { column: "sheet_id", primary_key: true, data_type: "string", references: "from: site_id, dried" },
        { column: "site_id", required: true, data_type: "string", references: "> site.site_id" },
        { column: "seen_at", data_type: "string", references: "> site.site_id", multi_value_delimiter: "|" },
        { column: "dried", data_type: "dateTime", is_unique: true, examples: "2020" },
        { column: "soil", data_type: "enumeration", enumerations: ["none"] },
      ],
    },
  ],
};
const JSON_TEXT = JSON.stringify(MODEL, null, 2);

const ROWS = [
  ["entity", "table", "column", "type", "required", "pk", "ref", "note"],
  ["Table", "site", "site_id", "string", "TRUE", "TRUE", "", 'The "étiquette";\nby hand, in ink'],
  ["Table", "site", "soil", "ground", "", "", "", ""],
  ["enum", "ground", "clay", "", "", "", "", ""],
  ["enum", "ground", "NA", "", "", "", "", ""],
  ["Table", "sheet", "site_id", "string", "", "", "> site.site_id", ""],
  ["meta", "sheet", "", "", "CONDITIONAL (site)", "", "", ""],
];
const sheet = (rows, delimiter = "\t") =>
  rows
    .map(
      (row) =>
        `${row.map((it) => (/["\n]/.test(it) ? `"${it.replaceAll('"', '""')}"` : it)).join(delimiter)}\n`,
    )
    .join("");

const run = (name, text, to, options?) => convert({ files: [saved(name, text)], to, options });
const textOf = async (name, text, to, options?) => (await run(name, text, to, options)).files[0].content;

describe("a JSON model", () => {
  test("comes back the same through DBML, and through TSV", async () => {
    const dbml = await textOf("m.json", JSON_TEXT, "dbml");
    const back = await run("m.dbml", dbml, "anvil");
    expect([JSON.parse(back.files[0].content), back.diagnostics]).toEqual([MODEL, []]);
    const tsv = await textOf("m.dbml", dbml, "anvil", { syntax: "tsv" });
    expect(JSON.parse(await textOf("m.tsv", tsv, "anvil")).tables).toEqual(MODEL.tables);
  });

  test("says what it asks of data in settings", async () => {
    const { schema, diagnostics } = await read([saved("m.json", JSON_TEXT)]);
    const [site, sheet] = schema.tables;
    expect(diagnostics).toEqual([]);
    expect(schema.tables.map(requirementOfTable)).toEqual([true, [{ name: "site" }]]);
    expect(sheet.columns.map(requirementOfColumn)).toEqual([false, true, false, false, false]);
    expect(requirementOfColumn(site.columns[2])).toEqual([
      { name: "soil", test: { operator: "=", value: "clay" } },
      { name: "soil", test: { operator: "!=", value: "sand" } },
    ]);
    expect([sourceColumnsOf(sheet.columns[0]), delimiterOf(sheet.columns[2])]).toEqual([
      ["site_id", "dried"],
      "|",
    ]);
    expect(sheet.columns[1].settings).toBeUndefined();
    expect(schema.enums.map(({ name }) => name)).toEqual(["soil", "sheet_soil"]);
    expect(parseRequirement("CONDITIONAL ()")).toBeUndefined();
  });

  test("has no foreign key on a delimited column", async () => {
    expect((await textOf("m.json", JSON_TEXT, "postgres")).match(/FOREIGN KEY \(\w+\)/g)).toEqual([
      "FOREIGN KEY (site_id)",
    ]);
  });

  test("keeps a reference to a table that is in another file", async () => {
    const part = { tables: [MODEL.tables[1]] };
    const { files, diagnostics } = await run("m.json", JSON.stringify(part), "anvil");
    expect(JSON.parse(files[0].content)).toEqual(part);
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: "unknown-table" }));
    const first = saved("a.json", JSON.stringify({ tables: [MODEL.tables[0]] }));
    expect((await read([first, saved("b.json", JSON.stringify(part))])).schema.references).toHaveLength(2);
  });

  test.each([
    [{ data_type: "string" }, '"column" is missing here. The column is left out.'],
    [{ column: "b", data_type: "strng" }, '"t.b" has the type "strng"'],
    [{ column: "b", data_type: "string", references: "site" }, '"b" refers to "site". Write'],
    [{ column: "b", data_type: "string", required: "maybe" }, '"b" has "maybe" for required'],
  ])("with a faulty column still opens: %j", async (column, message) => {
    const text = JSON.stringify({ tables: [{ table: "t", columns: [key("a"), column] }] });
    expect((await read([saved("m.json", text)])).diagnostics).toMatchObject([
      { message: expect.stringContaining(message), line: 1 },
    ]);
  });
});

describe("a TSV model", () => {
  const [header, ...body] = ROWS;
  test("has named enums, and says of a table whether it is required", async () => {
    const { schema } = await read([saved("m.tsv", sheet(ROWS))]);
    expect(schema.enums).toEqual([{ name: "ground", values: [{ name: "clay" }, { name: "NA" }] }]);
    expect(schema.tables).toMatchObject([
      { name: "site", columns: [{ note: ROWS[1][7] }, { type: { name: "ground" } }] },
      { name: "sheet", settings: { anvil_required: "CONDITIONAL (site)" } },
    ]);
    expect(schema.references).toHaveLength(1);
  });

  test.each([
    ["commas", sheet(ROWS, ",")],
    ["semicolons", `sep=;\n${sheet(ROWS, ";")}`],
    [
      "a title, empty rows and columns",
      sheet([
        ["Our model, v2"],
        [""],
        ...ROWS.flatMap((it) => [
          ["", ...it, "", ""],
          ["", ""],
        ]),
      ]),
    ],
    [
      "other letter case",
      sheet([header.map((it) => it.toUpperCase()), ...body])
        .replaceAll("TRUE", "True")
        .replaceAll("Table", "table"),
    ],
    ["another order of columns", sheet(ROWS.map((it) => it.toReversed()))],
    ["merged cells", sheet(ROWS).replace("Table\tsite\tsoil", "\t\tsoil")],
    ["no empty cells at the ends of rows", sheet(ROWS).replace(/\t+$/gm, "")],
  ])("reads the same with %s", async (_, text) => {
    const result = await run("m.csv", text, "dbml");
    expect([result.files[0].content, result.diagnostics]).toEqual([
      await textOf("m.tsv", sheet(ROWS), "dbml"),
      [],
    ]);
  });

  test("is written with no cell that a spreadsheet would run", async () => {
    const dbml = "Table t {\n  \"=a\" integer [note: '@SUM(1)']\n}\n";
    const tsv = await textOf("m.dbml", dbml, "anvil", { syntax: "tsv" });
    expect(tsv.split("\n")[1]).toBe("Table\tt\t'=a\tinteger\t\t\t\t'@SUM(1)");
    expect(await textOf("m.tsv", tsv, "dbml")).toBe(dbml);
  });

  test.each(["site_id\tsoil\nA1\tclay\nB2\tsand\n", "site_id\nA1\nB2\n", "site_id\tsoil\nA1\tclay"])(
    "is told from rows of data: %j",
    async (text) => {
      await expect(run("site.tsv", text, "dbml")).rejects.toThrow("looks like rows of data");
    },
  );
});

describe("delimited text", () => {
  test.each([
    ["a\tb\n1,2,3\tx\n4,5,6\ty\n", "\t"],
    ["a;b\n1,5;2,5\n3,5;4,5\n", ";"],
    ['Title; draft\na,b\n"x;y\n;;",2\n', ","],
    ["a\n1\n", "\t"],
  ])("shows its delimiter: %j", (text, delimiter) => expect(sniffDelimiter(text)).toBe(delimiter));

  test("gives each row its line, and names that of an open quote", () => {
    const rows = (text) => parseDelimited({ name: "a.csv", text });
    expect(rows('a,"b\nc"\n\n,\n5" disk,e')).toEqual([
      { line: 1, cells: ["a", "b\nc"] },
      { line: 5, cells: ['5" disk', "e"] },
    ]);
    expect(() => rows('a,b\nc,"d\ne,f\n')).toThrow(
      expect.objectContaining({ place: { file: "a.csv", line: 2 } }),
    );
  });
});

describe.each([
  ["json", JSON_TEXT],
  ["tsv", sheet(ROWS)],
])("as %s", (syntax, text) => {
  const keeps = [
    "tables",
    "columns",
    "notNull",
    "primaryKeys",
    "references",
    "cardinalities",
    "tableNotes",
    "columnNotes",
  ];
  test("what is written reads back", () => checkRoundTrip("anvil", keeps, { syntax }));
  test("a damaged file causes no crash", () => checkMutations("anvil", `m.${syntax}`, text));
  test("it does not matter how a file is saved", () => checkSavedForms("anvil", `m.${syntax}`, text));
});
