import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { convert } from "@/lib/formats/convert";
import { packContent } from "../history/portable";
import { readArchive, writeArchive } from "./archive-file";
import { ARCHIVE_TASKS } from "./tasks";

const AT = "2026-03-01T10:00:00.000Z";
const METADATA = {
  createdAt: AT,
  name: null,
  reason: "automatic",
  authors: ["Ann"],
  summary: null,
  restoredFrom: null,
};
const versionOf = (content) => ({ metadata: METADATA, ...packContent(content) });
const contentWith = (...files) => ({ files: files.map(([name, dbml]) => ({ name, dbml })), positions: [] });

const MAIN = "use * from './parts/crème'\n\nTable cafés {\n  id int [pk]\n}\n";
const PROJECT = {
  name: "Café",
  content: {
    ...contentWith(["main.dbml", MAIN], ["parts/crème.dbml", "Table pots {\n  id int\n}\n"]),
    positions: [
      { view: "", node: "table:cafés", x: -1.5, y: 20 },
      { view: "Kitchen", node: "table:pots", x: 3, y: 4 },
    ],
  },
  threads: [
    {
      element: { kind: "table", key: "cafés" },
      createdAt: AT,
      comments: [{ author: "Zoë", body: "Why?\r\n", createdAt: AT }],
      pins: [{ table: "cafés", shape: [1], marks: { brace: { file: "main.dbml", offset: 34 } } }],
    },
  ],
  versions: [versionOf(contentWith(["main.dbml", ""])), versionOf(contentWith(["main.dbml", MAIN]))],
};
const ZIP = writeArchive(PROJECT);
const TEXTS = Object.fromEntries(
  Object.entries(unzipSync(ZIP)).map(([name, bytes]) => [name, strFromU8(bytes)]),
);

const zipOf = (entries) =>
  zipSync(
    Object.fromEntries(entries.flatMap(([name, data]) => (data === null ? [] : [[name, Buffer.from(data)]]))),
  );
const rezipped = (change) => zipOf(Object.entries(TEXTS).map(([name, text]) => change(name, text)));
const withEntries = (entries) => zipOf(Object.entries({ ...TEXTS, ...entries }));
const edited = (name, from, to) => withEntries({ [name]: TEXTS[name].replace(from, to) });
const upload = (bytes) => ARCHIVE_TASKS.readArchive({ bytes, contentType: "", name: "" });

test("an archive holds readable files, and gives the project back", async () => {
  expect(TEXTS["files/main.dbml"]).toBe(MAIN);
  expect(JSON.parse(TEXTS["layout.json"])).toEqual(PROJECT.content.positions);
  expect(await readArchive(ZIP)).toEqual(PROJECT);
});

test("files of any name and text come back as they were, from entries that are safe to unzip", async () => {
  const names = [
    "../../up",
    "/etc/x",
    "C:\\x",
    "con",
    "A",
    "a",
    "é",
    "e\u0301",
    "a.dbml/b",
    ".git/x",
    "",
    "\n",
    "長".repeat(200),
  ];
  const texts = ["PGDMP", "\0a\0b\0c\0d", "x\n\uFEFFy\x1a", "\uFFFD"];
  const content = contentWith(...names.map((name, at) => [`${name}.dbml`, texts[at % texts.length]]));
  const zip = writeArchive({ ...PROJECT, content });
  expect((await readArchive(zip)).content).toEqual(content);
  expect(Object.keys(unzipSync(zip)).filter((name) => name.endsWith(".dbml"))).toEqual(
    [
      "up",
      "etc/x",
      "C_/x",
      "con_",
      "A",
      "a_2",
      "é",
      "e\u0301_2",
      "a_dbml/b",
      "_git/x",
      "file",
      "_",
      "長".repeat(60),
    ].map((stem) => `files/${stem}.dbml`),
  );
});

test("any history comes back as it was", () => {
  const text = fc.array(fc.constantFrom("a", "b", "}", "\n", "\n", "🐦")).map((parts) => parts.join(""));
  const content = fc.record({
    files: fc.uniqueArray(fc.record({ name: fc.constantFrom("main.dbml", "b.dbml"), dbml: text }), {
      selector: ({ name }) => name,
    }),
    positions: fc.array(
      fc.record({ view: fc.constant(""), node: fc.constantFrom("a", "b"), x: fc.nat(2), y: fc.nat(1) }),
    ),
  });
  return fc.assert(
    fc.asyncProperty(fc.array(content), async (contents) => {
      const versions = contents.map(versionOf);
      expect((await readArchive(writeArchive({ ...PROJECT, versions }))).versions).toEqual(versions);
    }),
  );
});

test("a version takes about as much room as what changed in it", () => {
  const table = (id, note) => `Table t${id} {\n  id int [pk]\n  name text [note: '${note}']\n}\n`;
  const tables = Array.from({ length: 1000 }, (_, id) => table(id, ""));
  const versions = Array.from({ length: 21 }, (_, step) => {
    tables[step * 40] = table(step * 40, "changed");
    return versionOf(contentWith(["main.dbml", tables.join("\n")]));
  });
  const sizeWith = (versions) => unzipSync(writeArchive({ ...PROJECT, versions }))["versions.json"].length;
  expect(sizeWith(versions) - sizeWith(versions.slice(0, 1))).toBeLessThan(20 * 1000);
});

describe("an archive that was unzipped and zipped again", () => {
  test.each([
    ["with CRLF", (name, text) => [name, text.replaceAll("\n", "\r\n")]],
    ["with byte-order marks", (name, text) => [name, `\uFEFF${text}`]],
    ["in UTF-16", (name, text) => [name, Buffer.from(`\uFEFF${text}`, "utf16le")]],
    ["with backslashes", (name, text) => [`Café\\${name.replaceAll("/", "\\")}`, text]],
    ["with accents apart", (name, text) => [`./${name.normalize("NFD")}`, text]],
  ])("is the same %s", async (_, change) => expect(await readArchive(rezipped(change))).toEqual(PROJECT));

  test("is the same with what a Mac adds", async () => {
    const entries = Object.entries(TEXTS).flatMap(([name, text]) => [
      [`__MACOSX/Café/${name.replace(/[^/]+$/, "._$&")}`, "\0\x05\x16\x07"],
      [`Café/${name.replace(/[^/]+$/, "._$&")}`, "\0\x05\x16\x07"],
      [`Café/${name}`, text],
    ]);
    expect(await readArchive(zipOf([["Café/.DS_Store", "\0"], ...entries]))).toEqual(PROJECT);
  });

  test("takes in edits and new files, and its threads then go by name", async () => {
    const changes = {
      "files/main.dbml": `// new\n${MAIN}`,
      "files/new.dbml": "// too",
      "versions.json": null,
    };
    expect(await readArchive(withEntries(changes))).toMatchObject({
      content: { files: [{ dbml: `// new\n${MAIN}` }, {}, { name: "new.dbml", dbml: "// too" }] },
      threads: [{ element: { key: "cafés" }, pins: [] }],
      versions: [],
    });
  });
});

/** The archive, with a field changed in the directory's record of its last entry. */
function claiming(field, value) {
  const zip = Buffer.from(ZIP);
  zip.writeUInt32LE(value, zip.lastIndexOf("PK\x01\x02") + field);
  return zip;
}

const multiplying = Array.from({ length: 4 }, (_, step) => ({
  ...METADATA,
  files: [
    { name: "main.dbml", lines: step ? Array(1000).fill([0, 1000 ** (step - 1)]) : ["x".repeat(1000)] },
  ],
  positions: [],
}));

test.each([
  ["a newer format", edited("manifest.json", '"version": 1', '"version": 2'), { code: "newer-archive" }],
  ["a script", Buffer.from("CREATE TABLE t ();"), { message: /is not a zip file/ }],
  ["a picture", Buffer.from("\x89PNG", "latin1"), { message: /is an image/ }],
  ["a backup", gzipSync('{"format":"crowfoot-backup"}'), { message: /crowfoot restore/ }],
  ["another zip", zipOf([["manifest.json", "{}"]]), { message: /without Crowfoot's manifest/ }],
  ["half an archive", ZIP.subarray(0, 500), { message: /cut short/ }],
  ["a wrong checksum", claiming(16, 1), { code: "damaged-zip", place: { file: "versions.json" } }],
  ["a size that is too small", claiming(24, 2), { code: "damaged-zip" }],
  ["a size past the limit", claiming(24, 2 ** 30), { message: /larger than 200 MB/ }],
  ["a password", claiming(8, 0x80001), { message: /has a password/ }],
  [
    "too many entries",
    zipOf(Array.from({ length: 10_001 }, (_, at) => [`${at}`, ""])),
    { message: /10,000 entries/ },
  ],
  [
    "a missing file",
    withEntries({ "files/main.dbml": null }),
    { message: /files\/main.dbml, which is missing/ },
  ],
  [
    "broken JSON",
    edited("manifest.json", '"Café",', '"Café"'),
    { place: { file: "manifest.json", line: 6 } },
  ],
  [
    "a wrong value",
    edited("layout.json", "20", '"20"'),
    { message: /"0.y"/, place: { file: "layout.json" } },
  ],
  [
    "a code page",
    withEntries({ "files/main.dbml": Buffer.from("\ncafé", "latin1") }),
    { place: { line: 2 } },
  ],
  ["a run past the end", edited("versions.json", "[0,1]", "[0,9]"), { message: /does not follow/ }],
  [
    "versions that blow up",
    withEntries({ "versions.json": JSON.stringify(multiplying) }),
    { code: "too-large" },
  ],
  [
    "text nested too deep",
    withEntries({ "files/main.dbml": `Table t ${"{[".repeat(300)}` }),
    { code: "too-deep" },
  ],
])("%s is refused with the cause", (_, bytes, { message = /./, ...rest }) =>
  expect(upload(bytes)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
    ...rest,
  }),
);

test("a conversion reads an archive's present files, says so, and keeps their names inside its folder", async () => {
  const bytes = edited("manifest.json", '"name":"parts', '"name":"../../parts');
  const { files, diagnostics } = await convert({ files: [{ name: "a.zip", bytes }], to: "dbml" });
  expect(files).toEqual(PROJECT.content.files.map(({ name, dbml }) => ({ name, content: dbml })));
  expect(diagnostics).toMatchObject([
    { severity: "info", message: expect.stringContaining("only the present") },
  ]);
});

test("the archive of a blank project can be previewed", async () => {
  const bytes = writeArchive({ ...PROJECT, content: contentWith(["main.dbml", ""]) });
  expect((await convert({ files: [{ name: "a.zip", bytes }], to: "dbml" })).summary.tables).toEqual([]);
});
