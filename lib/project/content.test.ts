import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { applyContent, contentOf, documentOf } from "./content";
import { fileTexts, listFiles, MAIN_FILE, positionKey, positionMap } from "./document";

const main = (dbml: string) => ({ name: MAIN_FILE, dbml });
const dbml = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", "é", "😀", "😁"), maxLength: 30 });
const content = fc.record({
  files: fc
    .tuple(dbml, fc.dictionary(fc.constantFrom("a.dbml", "b.dbml", "z/c.dbml"), dbml))
    .map(([first, others]) => [
      main(first),
      ...Object.keys(others)
        .sort()
        .map((name) => ({ name, dbml: others[name] })),
    ]),
  positions: fc.uniqueArray(
    fc.record({
      view: fc.constantFrom("", "Sales"),
      node: fc.constantFrom("table:a", "table:b", "note:c"),
      x: fc.integer({ min: -2, max: 2 }),
      y: fc.integer({ min: -2, max: 2 }),
    }),
    { selector: ({ view, node }) => positionKey(view, node) },
  ),
});

test("any content can be put in place of any other, and gives the same JSON as in a new document", () => {
  fc.assert(
    fc.property(content, content, (before, after) => {
      const doc = documentOf(before);
      applyContent(doc, after);
      expect(contentOf(doc).files).toEqual(after.files);
      expect(new Set(contentOf(doc).positions)).toEqual(new Set(after.positions.map((at) => ({ ...at }))));
      const fresh = documentOf({ ...after, positions: after.positions.toReversed() });
      expect(JSON.stringify(contentOf(doc))).toBe(JSON.stringify(contentOf(fresh)));
    }),
  );
});

test("a change is one update, and content that is already there is none", () => {
  const doc = documentOf({ files: [main("a")], positions: [] });
  const next = {
    files: [main("b"), { name: "x.dbml", dbml: "c" }],
    positions: [{ view: "", node: "n", x: 1, y: 2 }],
  };
  let updates = 0;
  doc.on("update", () => updates++);
  applyContent(doc, next);
  applyContent(doc, next);
  expect(updates).toBe(1);
});

test("what someone types meanwhile in another place stays", () => {
  const doc = documentOf({ files: [main("Table a {}\n\nTable b {}\n")], positions: [] });
  const other = new Y.Doc();
  Y.applyUpdate(other, Y.encodeStateAsUpdate(doc));
  fileTexts(other).get(MAIN_FILE).insert(9, "id int");
  applyContent(doc, { files: [main("Table a {}\n\nTable c {}\n")], positions: [] });
  Y.applyUpdate(doc, Y.encodeStateAsUpdate(other));
  expect(contentOf(doc).files).toEqual([main("Table a {id int}\n\nTable c {}\n")]);
});

test("there is always a main file, and line ends become LF", () => {
  const doc = documentOf({ files: [{ name: "x.dbml", dbml: "a\r\nb" }], positions: [] });
  expect(listFiles(doc).map(({ name, text }) => [name, text.toString()])).toEqual([
    [MAIN_FILE, ""],
    ["x.dbml", "a\nb"],
  ]);
});

test("content survives JSON, whatever an editor has put among the positions", () => {
  const doc = documentOf({ files: [], positions: [{ view: "", node: "a", x: -0, y: 3 }] });
  positionMap(doc).set("not a key", { x: 1, y: 1 });
  positionMap(doc).set(positionKey("", "b"), { x: NaN, y: 1 });
  expect(contentOf(doc).positions).toEqual([{ view: "", node: "a", x: 0, y: 3 }]);
});
