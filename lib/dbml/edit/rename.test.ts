import { expect, test } from "vitest";
import { edited } from "@/test/edits/apply";

const TEXT = `Enum mood {
  sad
  glad
}

Table films {
  id int [pk]
  title text [check: \`title <> 'title'\`]
  slug text [generated_as: "lower(title) || 'x'"]
  moods "mood[]"
  feel mood [default: \`'sad'::mood\`]

  indexes {
    \`upper(title)\`
    id /*@ include: (title, slug), where: "feel <> 'sad'" */
  }
}

Table old_films /*@ inherits: (films) */ {
  id int [inherited: true]
  title text [inherited: true]
}

/*@ Sequence film_numbers [owned_by: films.id] */

/*@ View titles {
  'SELECT f.title, other.title AS films FROM (public.films f JOIN other ON f.id = other.id)'
} */

/*@ View short_titles {
  'SELECT title FROM titles'
} */

/*@ Sql trigger touch [engine: postgres, on: films] {
  'CREATE TRIGGER touch BEFORE UPDATE OF title ON films FOR EACH ROW EXECUTE FUNCTION touch()'
} */
`;

const films = { kind: "table", key: "films" } as const;
const title = { kind: "column", table: "films", key: "title" } as const;
const mood = { kind: "enum", key: "mood" } as const;
const changedLines = (edit) =>
  edited(TEXT, edit)
    .split("\n")
    .filter((line) => !TEXT.split("\n").includes(line))
    .map((line) => line.trim());

test("a table's new name reaches directives, and the SQL of views and triggers", () => {
  expect(changedLines({ kind: "rename", element: films, to: "Movies" })).toEqual([
    "Table Movies {",
    "Table old_films /*@ inherits: (Movies) */ {",
    "/*@ Sequence film_numbers [owned_by: Movies.id] */",
    `'SELECT f.title, other.title AS films FROM (public."Movies" f JOIN other ON f.id = other.id)'`,
    "/*@ Sql trigger touch [engine: postgres, on: Movies] {",
    `'CREATE TRIGGER touch BEFORE UPDATE OF title ON "Movies" FOR EACH ROW EXECUTE FUNCTION touch()'`,
  ]);
});

test("a column's new name reaches expressions and heirs, but not strings, other tables or a view's own columns", () => {
  expect(changedLines({ kind: "rename", element: title, to: "order" })).toEqual([
    "order text [check: `\"order\" <> 'title'`]",
    `slug text [generated_as: "lower(\\"order\\") || 'x'"]`,
    '`upper("order")`',
    `id /*@ include: (order, slug), where: "feel <> 'sad'" */`,
    "order text [inherited: true]",
    `'SELECT f."order" AS title, other.title AS films FROM (public.films f JOIN other ON f.id = other.id)'`,
    `'CREATE TRIGGER touch BEFORE UPDATE OF "order" ON films FOR EACH ROW EXECUTE FUNCTION touch()'`,
  ]);
});

test("an enum's new name reaches arrays and casts, and a value's reaches SQL", () => {
  expect(changedLines({ kind: "rename", element: mood, to: "art.tone" })).toEqual([
    "Enum art.tone {",
    "moods art.tone[]",
    "feel art.tone [default: `'sad'::art.tone`]",
  ]);
  expect(changedLines({ kind: "update-enum-value", enum: "mood", value: "sad", name: "blue" })).toEqual([
    "blue",
    "feel mood [default: `'blue'::mood`]",
    `id /*@ include: (title, slug), where: "feel <> 'blue'" */`,
  ]);
});

test("a deleted table takes along what cannot stand without it, and its heir keeps its columns", () => {
  expect(edited(TEXT, { kind: "delete", elements: [films] })).toBe(
    "Enum mood {\n  sad\n  glad\n}\n\nTable old_films {\n  id int\n  title text\n}\n",
  );
});

test("a deleted column takes along its expressions, and the views and triggers that read it", () => {
  const edit = { kind: "delete", elements: [title] } as const;
  expect(changedLines(edit)).toEqual(["slug text", `id /*@ include: (slug), where: "feel <> 'sad'" */`]);
  expect(edited(TEXT, edit)).not.toMatch(/title|View|trigger/);
});

test("the columns of a deleted enum become text", () => {
  expect(changedLines({ kind: "delete", elements: [mood] })).toEqual([
    "moods text[]",
    "feel text [default: `'sad'::text`]",
  ]);
});

test("rows that go by the order of the columns keep their meaning", () => {
  const text = "Table t {\n  a int\n  b int\n  records {\n    1, 2\n  }\n}\n";
  expect(edited(text, { kind: "move-column", table: "t", column: "a" })).toBe(
    "Table t {\n  b int\n  a int\n  records (a, b) {\n    1, 2\n  }\n}\n",
  );
  expect(edited(text, { kind: "delete", elements: [{ kind: "column", table: "t", key: "a" }] })).toBe(
    "Table t {\n  b int\n  records {\n    2\n  }\n}\n",
  );
});
