import { createHash } from "node:crypto";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { parserOptions } from "@/lib/structured/delimited";
import { checkData } from "./check-data";
import { RowSplitter } from "./files/split-rows";
import { KINDS } from "./findings";
import { KeyIndex } from "./key-index";
import { loadFiles } from "./load-files";
import { printReport } from "./report";
import { blobFile } from "./request";
import { shortMd5 } from "./values/md5";

function model(text) {
  const { schema, diagnostics } = readDbml([{ name: "main.dbml", text }]);
  expect(diagnostics.filter((it) => it.severity === "error")).toEqual([]);
  return schema;
}
const filesOf = (files) =>
  Object.entries(files).map(([name, content]) => blobFile(name, new Blob([content])));
const check = (text, files, options?) => checkData(model(text), filesOf(files), options);
const found = async (...given) =>
  (await check(...given)).findings.map((it) =>
    [it.kind, it.file ?? it.table, it.row, it.column, it.value].filter(Boolean).join(" "),
  );
async function load(text, files, options = {}, warn = () => {}) {
  const written = {};
  for (const { name, content } of await loadFiles(model(text), filesOf(files), options, warn)) {
    written[name] = "";
    for await (const piece of content) written[name] += piece;
  }
  return written;
}
const md5 = (text) => createHash("md5").update(text).digest("hex").slice(0, 8);

const BIRDS = `Enum call {
  song
  alarm
}
Table site [anvil_required: 'TRUE'] {
  site_id string [pk]
  area float [anvil_min: '0', anvil_max: '100']
}
Table bird {
  bird_id string [pk]
  sites string [anvil_multi_value_delimiter: '|']
  calls call [anvil_multi_value_delimiter: '|']
  ringed boolean
  ring string [unique, anvil_required: 'CONDITIONAL (ringed = TRUE)']
  seen date
}
Ref: bird.sites > site.site_id [inactive]
Table bird_set {
  bird_set_id string [pk]
  bird_id string [not null]
}
Table survey [anvil_required: 'CONDITIONAL (bird_set)'] {
  survey_id string [pk, anvil_from: 'method, hours']
  method string [not null]
  hours float
  bird_set_id string [ref: > bird_set.bird_set_id]
}`;
const SOUND = {
  "site.tsv": "site_id\tarea\nfen\t1.5\nmoor\tNA\n",
  "bird.csv":
    "bird_id,sites,calls,ringed,ring,seen\nb1,fen | moor,song|alarm,true,R1,2024/2/29\nb2,,,FALSE,,\n",
  "bird_set.tsv": "bird_set_id\tbird_id\nall\tb1\nall\tb2\n",
  "survey.tsv": "method\tbird_set_id\thours\nnet\tall\t2\n",
};
const SHOP = `Table users {
  id int [pk, increment]
  name varchar(5) [not null]
  plan text [not null, default: 'free', check: \`plan IN ('free', 'pro')\`]
  boss int [ref: > users.id]
}
Table stock {
  shop int
  item text
  price decimal(4,2)
  indexes {
    (shop, item) [pk]
  }
}
Table sales {
  shop int
  item text
}
Ref: sales.(shop, item) > stock.(shop, item)`;

describe("planted faults", () => {
  const birds = (file, text) => [BIRDS, { ...SOUND, [file]: text }];
  const more = (file, rows) => birds(file, SOUND[file] + rows);
  const without = (file) => [
    BIRDS,
    Object.fromEntries(Object.entries(SOUND).filter(([name]) => name !== file)),
  ];
  const cases = [
    [without("survey.tsv"), "missing-table survey"],
    [without("site.tsv"), "missing-table site", "unchecked-reference bird.csv sites"],
    [birds("notes.csv", "a,b\n"), "extra-table notes.csv"],
    [birds("bird_set.tsv", "bird_set_id\nall\n"), "missing-column bird_set.tsv 1 bird_id"],
    [birds("survey.tsv", "method\nnet\n"), "missing-column survey.tsv 1 survey_id"],
    [birds("bird.csv", "bird_id,ringed\nb1,F\nb2,T\nb3,T\n"), "missing-column bird.csv 3 ring"],
    [birds("site.tsv", "site_id\taera\nfen\nmoor\n"), "extra-column site.tsv 1 aera"],
    [birds("site.tsv", "\tsite_id\n1\tfen\n2\tmoor\n"), "extra-column site.tsv 2 A 1"],
    [birds("site.tsv", "site_id\tSite ID\nfen\nmoor\n"), "duplicate-column site.tsv 1 site_id"],
    [more("site.tsv", "bog\t1\t5\n"), "extra-cells site.tsv 4 C 5"],
    [more("site.tsv", "NA\t1\n"), "missing-value site.tsv 4 site_id NA"],
    [more("bird.csv", "b3,,,TRUE\n"), "missing-value bird.csv 4 ring"],
    [more("bird.csv", "b3,,,yes\n"), "wrong-type bird.csv 4 ringed yes"],
    [more("bird.csv", "b3,,,,,01/02/2024\n"), "ambiguous-date bird.csv 4 seen 01/02/2024"],
    [more("site.tsv", "bog\t1,5\n"), "ambiguous-number site.tsv 4 area 1,5"],
    [more("site.tsv", "\n\nbog\t101\n"), "out-of-range site.tsv 6 area 101"],
    [more("site.tsv", "a b\n"), "invalid-id site.tsv 4 site_id a b"],
    [more("bird.csv", "b3,,song|hoot\n"), "not-in-enum bird.csv 4 calls hoot"],
    [more("bird.csv", 'b3,,,,"two\nlines"\nb4,,,,R1\n'), "duplicate-key bird.csv 5 ring R1"],
    [birds("site (2).csv", "site_id\nbog\nfen\n"), "duplicate-key site (2).csv 3 site_id fen"],
    [more("bird.csv", "b3,fen|bog\n"), "dangling-reference bird.csv 4 sites bog"],
    [more("bird_set.tsv", "all\tb9\n"), "dangling-reference bird_set.tsv 4 bird_id b9"],
    [more("survey.tsv", "ear\tnone\n"), "dangling-reference survey.tsv 3 bird_set_id none"],
    [more("bird_set.tsv", "all\tb1\n"), "duplicate-member bird_set.tsv 4 bird_set_id, bird_id all, b1"],
    [more("survey.tsv", "net\t\t2\n"), `duplicate-key survey.tsv 3 survey_id ${md5("net2")}`],
    [birds("survey.tsv", "survey_id,method,hours\nx,net,\n"), "different-hash survey.tsv 2 survey_id x"],
    [
      more("bird.csv", 'b3,"fen\nb4\n'),
      "unreadable-file bird.csv 4",
      "unchecked-reference bird_set.tsv bird_id",
    ],
    [birds("survey.tsv", "PK\x03\x04"), "unreadable-file survey.tsv"],
    [birds("survey.tsv", ""), "unreadable-file survey.tsv"],
    [
      [SHOP, { "users.csv": Buffer.from("name\nAl\nZoë\n", "latin1") }],
      "wrong-encoding users.csv 3 name Zo\uFFFD",
    ],
    [[SHOP, { "users.csv": "name\n😀😀😀😀😀\nAlbert\n" }], "too-long users.csv 3 name Albert"],
    [[SHOP, { "users.csv": "name,boss\nNA,NA\n" }], "ambiguous-missing users.csv 2 name NA"],
    [[SHOP, { "users.csv": "id,name,plan\n,Al,\n,Bo,gold\n" }], "failed-check users.csv 3 plan gold"],
    [
      [SHOP, { "users.csv": "id,name,boss\n1,Al,03\n2,Bo,9\n3,Cy,1\n" }],
      "dangling-reference users.csv 3 boss 9",
    ],
    [
      [SHOP, { "stock.csv": "shop,item,price\n1,a,1.500\n1,b,1.505\n" }],
      "too-precise stock.csv 3 price 1.505",
    ],
    [
      [SHOP, { "stock.csv": "shop,item\n1,1a\n11,a\n01,1a\n" }],
      "duplicate-key stock.csv 4 shop, item 01, 1a",
    ],
    [
      [SHOP, { "sales.csv": "item,shop\na,1\nb,1\nz,\n", "stock.csv": "shop,item\n1,a\n2,b\n" }],
      "dangling-reference sales.csv 3 shop, item 1, b",
    ],
  ];

  test("sound files have no finding", async () => expect(await found(BIRDS, SOUND)).toEqual([]));

  test.each(cases.map(([given, ...expected]) => [expected, given]))("%s", async (expected, given) =>
    expect(await found(...given)).toEqual(expected),
  );

  test("are of every kind", () => {
    const kinds = cases.flatMap(([, ...expected]) => expected.map((it) => it.split(" ")[0]));
    expect(new Set(kinds)).toEqual(new Set(Object.keys(KINDS)));
  });

  test("are all counted, though few are listed, and one column does not crowd out another", async () => {
    const report = await check(
      SHOP,
      { "stock.csv": `shop,item,price\n${"x,,\n".repeat(5)}1,a,|<b>\n` },
      { maxFindings: 2 },
    );
    expect(report.totals.map(({ column, count, listed }) => [column, count, listed])).toEqual([
      ["item", 5, 2],
      ["shop", 5, 2],
      ["price", 1, 1],
    ]);
    const markdown = printReport(report, "markdown");
    expect(markdown).toContain("Failed: 11 errors. Checked 6 rows in 1 file.");
    expect(markdown).toContain("| 7 | `price` | `\\|<b>` | This is not a number. |\n\nNot listed: 3 more.");
  });
});

test.each([
  ["smallint", "-32768", "-32768"],
  ["smallint", "32768", "out-of-range"],
  ["bigint", "9223372036854775807", "9223372036854775807"],
  ["bigint", "9223372036854775808", "out-of-range"],
  ['"int unsigned"', "-1", "out-of-range"],
  ["int", "10.5", "wrong-type"],
  ["int", "1.23E+5", "wrong-type"],
  ["int", "1e+05", "100000", { isAnvil: true }],
  ["int", "1.000", "ambiguous-number", { isAnvil: true }],
  ["int", "1.000", "1000", { decimal: "comma" }],
  ["float", "1,234.5", "ambiguous-number"],
  ["float", "1,234.5", "1234.5", { decimal: "point" }],
  ["float", "-1 234,50", "-1234.5", { decimal: "comma" }],
  ["float", "1.5", "wrong-type", { decimal: "comma" }],
  ["float", "25e-3", "0.025"],
  ["real", "1e39", "out-of-range"],
  ["decimal(4,2)", "100", "out-of-range"],
  ["decimal(2,2)", "-0.25", "-0.25"],
  ["boolean", "WAHR", "TRUE"],
  ["tinyint(1)", "2", "2"],
  ["tinyint(1)", "TRUE", "1"],
  ["text", "a\0b", "wrong-type"],
  ["boolean", "2", "wrong-type"],
  ["date", "2023-02-29", "wrong-type"],
  ["date", "01/02/2024", "2024-02-01", { dateOrder: "dmy" }],
  ["date", "1/2/2024", "2024-01-02", { dateOrder: "mdy" }],
  ["date", "1/2/24", "ambiguous-date", { dateOrder: "mdy" }],
  ["date", "2-Mar-2024", "2024-03-02"],
  ["date", "2024-03-02 10:00", "wrong-type"],
  ["timestamp", "Mar 2, 2024 12:05 AM", "2024-03-02 00:05:00"],
  ["timestamp", "2024-03-02T10:00:00.50+0130", "2024-03-02 10:00:00.5+01:30"],
  ["timestamp", "2024-03-02", "wrong-type", { isAnvil: true }],
  ["time", "25:00", "wrong-type"],
  ["uuid", "A0EEBC999C0B4EF8BB6D6BB9BD380A11", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"],
  ["uuid", "a0eebc99", "wrong-type"],
  ["jsonb", "{a: 1}", "wrong-type"],
  ["int[]", "{1,NULL,2}", "{1,NULL,2}"],
  ["int[]", "[1, 2.5]", "wrong-type"],
  ["text", "NA", "", { missing: ["NA"] }],
  ["int", "NA", "wrong-type", { missing: [""] }],
])("%s reads %s as %s", async (type, text, expected, options?) => {
  const given = [`Table t {\n t_id int [pk]\n v ${type}\n}`, { "t.tsv": `t_id\tv\n1\t${text}\n` }, options];
  const { findings } = await check(...given);
  expect(findings[0]?.kind ?? (await load(...given))["t.tsv"].split(/[\t\n]/)[3]).toBe(expected);
});

test.each([
  ["(s)::text = ANY ((ARRAY['a'::character varying, 'b'::character varying])::text[])", "b,,", "c,,"],
  ["s NOT IN ('a') AND length(s) < 3", "bb,,", "a,,"],
  ["n BETWEEN -1 AND (10)::numeric", ",9.5,", ",10.5,"],
  ["n IS NOT NULL OR s <> 'a'", "a,1,", "a,,"],
  ["d >= '2020-01-01'::date", ",,2020/1/1", ",,2019-12-31"],
])("the check %s is worked out", async (sql, good, bad) => {
  const text = `Table t {\n s varchar\n n numeric\n d date\n checks {\n \`${sql}\`\n \`f(s)\`\n }\n}`;
  const { findings, files } = await check(text, { "t.csv": `s,n,d\n${good}\n${bad}\n` });
  expect(findings.map(({ kind, row }) => [kind, row])).toEqual([["failed-check", 3]]);
  expect(files[0].uncheckedRules).toEqual(["CHECK (f(s))"]);
});

test("keys ignore letter case where the engine does", async () => {
  const on = (engine) => `Project p {\n database_type: '${engine}'\n}\nTable t {\n k varchar(9) [pk]\n}`;
  expect(await found(on("MySQL"), { "t.csv": "k\na\nA\n" })).toEqual(["duplicate-key t.csv 3 k A"]);
  expect(await found(on("PostgreSQL"), { "t.csv": "k\na\nA\n" })).toEqual([]);
});

describe("files as spreadsheets save them", () => {
  const TEXT = 'id,name\n1,"€,\né"\n1,Zoë\n';
  test.each([
    ["a byte-order mark", `\uFEFF${TEXT}`],
    ["UTF-16", iconv.encode(`\uFEFF${TEXT.replace(/(?<!€),/g, "\t")}`, "utf-16le")],
    ["UTF-16 with no mark", iconv.encode(TEXT, "utf-16be")],
    ["a code page", iconv.encode(TEXT, "windows-1252"), 3, { encoding: "windows-1252" }],
    ["UTF-8 among files in a code page", TEXT, 3, { encoding: "windows-1252" }],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["semicolons", TEXT.replace(/(?<!€),/g, ";")],
    ["sep=, which is no row", `sep=|\r\n${TEXT.replace(/(?<!€),/g, "|")}`],
    ["a title", `Users, by name; 2024\n\n${TEXT}`, 5],
    ["empty rows and columns", `${TEXT.replace(/(?<!,)\n/g, ",,\n")},,,\n\n`],
    ["other headings", TEXT.replace("id,name", " ID , Name ")],
    ["no last line end", TEXT.trim()],
  ])("%s", async (_, saved, row = 3, options?) => {
    const name = SHOP.replace("name varchar(5)", "name varchar(5) [check: `name <> 'Zoë'`] //");
    expect(await found(name, { "Users.csv": saved }, options)).toEqual([
      `failed-check Users.csv ${row} name Zoë`,
      `duplicate-key Users.csv ${row} id 1`,
    ]);
  });

  test.each(["utf-8", "utf-16le", "shift_jis"])("a character in %s may span two chunks", async (encoding) => {
    const name = encoding === "shift_jis" ? "表表表表表" : "😀é表😀表";
    const bytes = iconv.encode(`name,plan\r\n${`${name},pro\r\n`.repeat(3000)}x,gold`, encoding);
    async function* open() {
      for (let at = 0; at < bytes.length; at += 997) yield bytes.subarray(at, at + 997);
    }
    const options = { encoding: "shift_jis" };
    const { findings } = await checkData(
      model(SHOP),
      [{ name: "users.csv", size: bytes.length, open }],
      options,
    );
    expect(findings).toMatchObject([{ kind: "failed-check", row: 3002 }]);
  });

  test("rows are split as csv-parse splits them, wherever the pieces end", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a,"\n\r '), maxLength: 4 });
    const quoted = (text) => (/^[a ]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
    const rows = fc.array(fc.array(cell.map(quoted), { minLength: 1, maxLength: 3 }));
    const property = fc.property(
      rows,
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 9 }),
      (all, end, step) => {
        const text = all.join(end);
        const splitter = new RowSplitter(",");
        const split = [];
        for (let at = 0; at < text.length; at += step)
          split.push(...splitter.push(text.slice(at, at + step)));
        expect([...split, ...[...splitter.end()].flat()].map((it) => it.cells)).toEqual(
          parse(text, parserOptions(",")),
        );
      },
    );
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

test("a key is found again with its first place, among many", () => {
  const index = new KeyIndex();
  const keys = Array.from({ length: 5000 }, (_, at) => `${"ÿĀa"[at % 3]}${Math.floor(at / 3)}`);
  expect(keys.filter((key, at) => index.add(key, at) !== undefined)).toEqual([]);
  expect(keys.map((key) => index.add(key, -1))).toEqual(keys.map((_, at) => at));
  expect(index.has("a")).toBe(false);
});

describe("load files", () => {
  test("have ids first, `from:` columns filled in, and sets last", async () => {
    expect(Object.entries(await load(BIRDS, SOUND))).toEqual([
      ["site.tsv", "entity:site_id\tarea\nfen\t1.5\nmoor\t\n"],
      [
        "bird.tsv",
        "entity:bird_id\tsites\tcalls\tringed\tring\tseen\nb1\tfen|moor\tsong|alarm\tTRUE\tR1\t2024-02-29\nb2\t\t\tFALSE\t\t\n",
      ],
      ["survey.tsv", `entity:survey_id\tmethod\thours\tbird_set_id\n${md5("net2")}\tnet\t2\tall\n`],
      ["bird_set.tsv", "membership:bird_set_id\tbird\nall\tb1\nall\tb2\n"],
    ]);
  });

  test("are matched by their headers, and pass the check", async () => {
    expect(await found(BIRDS, { ...Object.values(await load(BIRDS, SOUND)) })).toEqual([]);
  });

  test("join a composite key, keep extra columns, and warn of formulas", async () => {
    const warnings = [];
    const written = await load(SHOP, { "stock.csv": "shop,item,memo\n1,a,=1+1\n" }, {}, (it) =>
      warnings.push(it),
    );
    expect(written).toEqual({ "stock.tsv": "entity:stock_id\tshop\titem\tmemo\n1_a\t1\ta\t=1+1\n" });
    expect(warnings).toMatchObject([{ code: "formula-cell", line: 2 }]);
  });

  test.each([
    ["a,\nb,NA", ["aNA", "bNA"]],
    ["a,5\nb,10", ["a 5", "b10"]],
    ["a,1.50\nb,10", ["a 1.5", "b10.0"]],
    ["a,T\nb,F", ["aTRUE", "bFALSE"]],
    ["a,T\nb,false", ["aT", "bfalse"]],
    ["a,05\nb,x", ["a05", "bx"]],
    ["1,5\n2,10.5", ["15", "210.5"]],
  ])("hash %j as R prints it", async (rows, printed) => {
    const text = (await load(BIRDS, { "survey.csv": `method,hours\n${rows}` }))["survey.tsv"];
    expect(text.match(/^\w{8}(?=\t)/gm)).toEqual(printed.map(md5));
  });

  test("hash text of any length as MD5 does", () => {
    const texts = [...Array(130).keys(), 5000].flatMap((length) => [
      "a".repeat(length),
      "é😀".repeat(length),
    ]);
    expect(texts.map(shortMd5)).toEqual(texts.map(md5));
  });
});
