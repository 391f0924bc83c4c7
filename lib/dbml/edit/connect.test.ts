import { expect, test } from "vitest";
import { analyzerOf, edited, MAIN } from "@/test/edits/apply";
import { planEdits } from "./plan";

const TEXT = `Table members {
  id serial [pk]
  email text [unique]
}
Table memberships {
  member_id int [pk]
  team int [pk]
}
Table profiles {
  member_id int [pk]
}
Table categories {
  id bigserial [pk]
}
Table Posts {
  postId int [pk]
}
`;
const end = (text) => ({ table: text.split(".")[0], column: text.split(".")[1] });
const connect = (start, to) => ({ kind: "connect", start: end(start), end: end(to) }) as const;
const added = (start, to) =>
  planEdits(analyzerOf({ [MAIN]: TEXT }), [connect(start, to)])
    .steps.flat()
    .flatMap(({ text }) => text.trim().split(/\n\s*/));

test.each([
  ["members.id", "memberships.member_id", ["Ref: memberships.member_id > members.id"]],
  ["members.id", "profiles.member_id", ["Ref: members.id - profiles.member_id"]],
  ["members", "memberships.member_id", ["Ref: memberships.member_id > members.id"]],
  ["members", "memberships", ["Ref: memberships.member_id > members.id"]],
  ["categories.id", "members", ["category_id bigint", "Ref: members.category_id > categories.id"]],
  ["members.id", "Posts", ["memberId integer", "Ref: Posts.memberId > members.id"]],
  ["members.email", "categories", ["member_email text", "Ref: categories.member_email > members.email"]],
  ["categories", "categories", ["parent_id bigint", "Ref: categories.parent_id > categories.id"]],
])("a line between %s and %s gives the same reference whichever way it is drawn", (a, b, lines) => {
  expect(added(a, b)).toEqual(lines);
  expect(added(b, a)).toEqual(lines);
});

test("between two tables the first gets the columns, also for a composite key", () => {
  expect(added("categories", "memberships")).toEqual([
    "member_id int",
    "membership_team int",
    "Ref: categories.(member_id, membership_team) > memberships.(member_id, team)",
  ]);
});

test("the reference comes first among what is new", () => {
  expect(planEdits(analyzerOf({ [MAIN]: TEXT }), [connect("members", "categories")]).created).toEqual([
    { element: { kind: "reference", key: "members(category_id)>categories(id)" } },
    { element: { kind: "column", table: "members", key: "category_id" } },
  ]);
});

const INLINE = "Table a { id int [pk] }\nTable b {\n  id int [pk]\n  a_id int [ref: > a.id] // why\n}\n";
const reference = "b(a_id)>a(id)";

test("a file that writes references on their columns gets another so", () => {
  expect(edited(INLINE, connect("b", "b"))).toContain("  parent_id int [ref: > b.id]\n}");
});

test("a reference leaves its column only for a setting that cannot stand there", () => {
  const update = (changes) => edited(INLINE, { kind: "update-reference", reference, changes });
  expect(update({ cardinality: "one-to-one" })).toBe(INLINE.replace(">", "-"));
  expect(update({ onDelete: "cascade" })).toBe(
    `${INLINE.replace(" [ref: > a.id]", "")}\nRef: b.a_id > a.id [delete: cascade]\n`,
  );
});

test("a reference that is written twice is changed as one", () => {
  const twice = `${INLINE}Ref: a.id < b.a_id [delete: cascade]\n`;
  expect(edited(twice, { kind: "update-reference", reference, changes: { name: "owner" } })).toBe(
    twice.replace(" [ref: > a.id]", "").replace("Ref:", "Ref owner:"),
  );
});

test("reversing turns the operator, and tells the new key", () => {
  const edit = { kind: "reverse-reference", reference } as const;
  expect(edited(INLINE, edit)).toBe(INLINE.replace(">", "<"));
  expect(planEdits(analyzerOf({ [MAIN]: INLINE }), [edit]).renamed).toEqual([
    { from: { kind: "reference", key: reference }, to: { kind: "reference", key: "a(id)>b(a_id)" } },
  ]);
});

test("a foreign key gets its key's type, however odd that is", () => {
  expect(edited('Table a { id "key/2" [pk] }\nTable b { x int }\n', connect("b", "a"))).toContain(
    'a_id "key/2"',
  );
});
