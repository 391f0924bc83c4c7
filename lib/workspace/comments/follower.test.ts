import { describe, expect, test } from "vitest";
import * as Y from "yjs";
import { applyContent, contentOf } from "@/lib/project/content";
import type { Commentable } from "@/lib/project/threads";
import { openWorkspace, textOf, type } from "@/test/workspace";
import { TEXT_ACTIONS } from "../actions/text-actions";
import { importDbml } from "../importing";
import { Follower } from "./follower";
import { describeSubject } from "./subjects";

const USERS = "Table users {\n  id int [pk]\n  email text\n  name text\n}\n";
const ORDERS = "Table orders {\n  id int [pk]\n  user_id int\n  total money\n}\n";
const REF = "Ref: orders.user_id > users.id\n";
const SHOP = [USERS, ORDERS, REF].join("\n");

const table = (key): Commentable => ({ kind: "table", key });
const column = (table, key): Commentable => ({ kind: "column", table, key });
const reference = (key): Commentable => ({ kind: "reference", key });

const ELEMENTS = [table("users"), column("users", "email"), reference("orders(user_id)>users(id)")];
const AS_BEFORE = ["table users", "column users.email", "reference orders(user_id) → users(id)"];
const GONE = AS_BEFORE.map((subject) => `deleted ${subject}`);
const renamedTo = (name) => AS_BEFORE.map((subject) => subject.replace("users", name));

async function watch(workspace, anchors) {
  const follower = new Follower(workspace, () => {});
  anchors.forEach((anchor, at) => follower.follow(String(at), anchor));
  await follower.settle();
  const shown = async () => {
    await workspace.settled();
    await follower.caughtUp();
    return anchors.map((_, at) => describeSubject(follower.subjectOf(String(at))!));
  };
  return {
    workspace,
    /** What the page shows at once. */
    shown,
    /** What it shows after a pause. */
    settled: () => follower.settle().then(shown),
    anchors: () => anchors.map((_, at) => follower.anchorOf(String(at))),
  };
}

async function open(source = SHOP, elements = ELEMENTS) {
  const anchors = elements.map((element) => ({ element, pins: [] }));
  return watch(await openWorkspace(source), anchors);
}

/** Types one character at a time after `before`, where "\b" is Backspace and "\x7f" is Delete. */
async function keys(page, before, typed) {
  const { text } = page.workspace.state.files[0];
  let at = text.toString().indexOf(before) + before.length;
  for (const key of typed) {
    if (key === "\b") text.delete(--at, 1);
    else if (key === "\x7f") text.delete(at, 1);
    else text.insert(at++, key);
    await page.shown();
  }
}

const put = (doc, dbml) => applyContent(doc, { files: [{ name: "main.dbml", dbml }], positions: [] });

/** What someone sees who opens the project after its text was replaced with no page open. */
async function afterPut(dbml, source = SHOP, elements = ELEMENTS) {
  const page = await open(source, elements);
  const doc = new Y.Doc();
  Y.applyUpdate(doc, Y.encodeStateAsUpdate(page.workspace.doc));
  put(doc, dbml);
  return (await watch(await openWorkspace(doc), page.anchors())).shown();
}

describe("a thread follows a rename", () => {
  test("that is typed letter by letter, through no name at all and through another table's", async () => {
    const page = await open();
    await keys(page, "Table users", "\b\b\b\b\borders_people");
    expect((await page.shown()).slice(0, 2)).toEqual(renamedTo("orders_people").slice(0, 2));
    await keys(page, "> users", "\b\b\b\b\borders_people");
    expect(await page.settled()).toEqual(renamedTo("orders_people"));
  });

  test("of a column that is typed through its neighbour's name", async () => {
    const page = await open(SHOP, [column("users", "email"), column("users", "name")]);
    await keys(page, "email", "\b\b\b\b\bname_2");
    expect(await page.settled()).toEqual(["column users.name_2", "column users.name"]);
  });

  test.each(["people", "auth.users", '"a.b"'])("from the canvas, to %s, and back on undo", async (name) => {
    const page = await open();
    await page.workspace.edit({ kind: "rename", element: table("users"), to: name });
    expect(await page.shown()).toEqual(renamedTo(name));
    await page.settled();
    page.workspace.history.undo();
    expect(await page.shown()).toEqual(AS_BEFORE);
  });

  test("of an aligned column whose type changes in the same step", async () => {
    const page = await open("Table t {\n  id    int\n  email text\n  name  text\n}\n", [
      column("t", "email"),
    ]);
    await page.workspace.edit([
      { kind: "update-column", table: "t", column: "email", changes: { type: "varchar(80)" } },
      { kind: "rename", element: column("t", "email"), to: "mail_address" },
    ]);
    expect(await page.shown()).toEqual(["column t.mail_address"]);
  });

  test("of a partial's column, in the table that it was made in", async () => {
    const source = "TablePartial p {\n  made date\n}\nTable a {\n  ~p\n}\nTable b {\n  ~p\n}\n";
    const page = await open(source, [column("b", "made")]);
    await type(page.workspace, "made", "created");
    expect(await page.shown()).toEqual(["column b.created"]);
  });

  test("that someone else made offline", async () => {
    const page = await open();
    const copy = new Y.Doc();
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(page.workspace.doc));
    const away = await openWorkspace(copy);
    await away.edit({ kind: "rename", element: table("users"), to: "people" });
    await type(page.workspace, "  email", "  age int\n  email");
    await page.settled();
    Y.applyUpdate(page.workspace.doc, Y.encodeStateAsUpdate(away.doc));
    expect(await page.shown()).toEqual(renamedTo("people"));
  });

  test("of a table and its columns at once, with no page open", async () => {
    const renamed = SHOP.replaceAll("users", "app.people")
      .replace("email", "mail")
      .replaceAll("user_id", "buyer");
    expect(await afterPut(renamed)).toEqual([
      "table app.people",
      "column app.people.mail",
      "reference orders(buyer) → app.people(id)",
    ]);
  });

  test("when the table's whole first line is written anew", async () => {
    const page = await open(USERS, ELEMENTS.slice(0, 2));
    await type(page.workspace, "Table users {", "Table people {");
    expect(await page.shown()).toEqual(renamedTo("people").slice(0, 2));
  });

  test("when another table then takes the old name", async () => {
    const page = await open(USERS, [table("users")]);
    await type(page.workspace, "users", "people");
    await type(page.workspace, "Table", `${USERS}Table`);
    expect(await page.settled()).toEqual(["table people"]);
  });

  test("when two columns swap names, one after the other", async () => {
    const page = await open(SHOP, [column("users", "email"), column("users", "name")]);
    await type(page.workspace, "email", "name");
    await page.settled();
    await keys(page, "name text\n  name", "\b\b\b\bemail");
    expect(await page.settled()).toEqual(["column users.name", "column users.email"]);
  });

  test("when two columns or two tables swap names in one step", async () => {
    const page = await open(SHOP, [column("users", "email"), table("orders")]);
    const swap = (element, a, b) =>
      [
        [a, "held"],
        [b, a],
        ["held", b],
      ].map(([from, to]) => ({ kind: "rename", element: element(from), to }));
    await page.workspace.edit(swap((key) => column("users", key), "email", "name"));
    await page.workspace.edit(swap(table, "users", "orders"));
    expect(await page.settled()).toEqual(["column orders.name", "table users"]);
  });
});

describe("a thread stays, and can still follow a rename", () => {
  test.each([
    [
      "a cut and a paste",
      async ({ workspace }) => {
        await type(workspace, USERS, "");
        await type(workspace, REF, REF + USERS);
      },
    ],
    [
      "formatting",
      async ({ workspace }) => {
        await type(workspace, "email text", "email      text");
        await TEXT_ACTIONS.format.run(workspace);
      },
    ],
    [
      "an import",
      ({ workspace }) =>
        importDbml(workspace, [{ name: "a.dbml", text: [ORDERS, USERS, REF].join("\n") }], "replace"),
    ],
    [
      "a move of the column",
      ({ workspace }) => workspace.edit({ kind: "move-column", table: "users", column: "email" }),
    ],
    [
      "writing the reference on its column",
      async ({ workspace }) => {
        await type(workspace, REF, "");
        await type(workspace, "user_id int", "user_id int [ref: > users.id]");
      },
    ],
    [
      "a block that was broken for a while",
      async (page) => {
        await keys(page, "id int [pk]", "\n  age [no");
        expect(await page.settled()).toEqual(AS_BEFORE);
        await keys(page, "age ", "int ");
        await keys(page, "[no", "t null]");
      },
    ],
  ])("after %s", async (_, change) => {
    const page = await open();
    await change(page);
    expect(await page.shown()).toEqual(AS_BEFORE);
    await page.workspace.edit({ kind: "rename", element: table("users"), to: "people" });
    expect(await page.shown()).toEqual(renamedTo("people"));
  });

  test("after its reference is reversed", async () => {
    const page = await open(SHOP, ELEMENTS.slice(2));
    await page.workspace.edit({ kind: "reverse-reference", reference: ELEMENTS[2]!.key });
    expect(await page.shown()).toEqual(["reference users(id) → orders(user_id)"]);
  });

  // Monaco's "copy line down" inserts the copy above, and leaves the cursor in the old characters.
  test.each([
    ["column", "  email text\n", "email text\n  email"],
    ["table", USERS, "}\nTable users"],
  ])("with the name, when a %s is copied and the lower one renamed", async (_, copied, lower) => {
    const page = await open();
    page.workspace.state.files[0].text.insert(SHOP.indexOf(copied), copied);
    await page.shown();
    await keys(page, lower, "_2");
    expect(await page.settled()).toEqual(AS_BEFORE);
  });
});

describe("a thread outlives a deletion", () => {
  test("and is back on undo, even if the rename before it is undone at once", async () => {
    const page = await open();
    await page.workspace.edit({ kind: "rename", element: table("users"), to: "people" });
    await page.settled();
    await page.workspace.edit({ kind: "delete", elements: [table("people")] });
    expect(await page.settled()).toEqual(renamedTo("people").map((subject) => `deleted ${subject}`));
    page.workspace.history.undo();
    expect(await page.shown()).toEqual(renamedTo("people"));
    page.workspace.history.undo();
    expect(await page.shown()).toEqual(AS_BEFORE);
  });

  test("and is back when a version is restored", async () => {
    const page = await open();
    const version = contentOf(page.workspace.doc);
    put(page.workspace.doc, ORDERS);
    expect(await page.settled()).toEqual(GONE);
    applyContent(page.workspace.doc, version);
    expect(await page.shown()).toEqual(AS_BEFORE);
  });

  test("under the whole name, when that was deleted letter by letter", async () => {
    const page = await open(SHOP, [column("users", "email")]);
    await keys(page, "[pk]\n  ", "\x7f".repeat("email text\n  ".length));
    expect(textOf(page.workspace)).toContain("[pk]\n  name text");
    expect(await page.settled()).toEqual(["deleted column users.email"]);
  });

  test("and is not carried off by a name that is typed through its own", async () => {
    const page = await open(`${ORDERS}Table order {\n  id int\n}\n`, [table("order")]);
    await page.workspace.edit({ kind: "delete", elements: [table("order")] });
    await page.settled();
    await keys(page, "Table orders", "\b_lines");
    expect(await page.settled()).toEqual(["deleted table order"]);
  });

  const twin = (name) => `Table ${name} {\n  id int\n}\n`;
  const keyed = "Table a {\n  t int\n  x int\n  y int\n}\nTable b {\n  t int\n  id int\n}\n";
  const [byX, byY] = ["x", "y"].map((name) => `Ref: a.(t, ${name}) > b.(t, id)\n`);
  test.each([
    ["a table just like it", twin("a") + twin("b"), twin("b"), table("a")],
    ["the next table, which is renamed", USERS + ORDERS, ORDERS.replace("orders", "sales"), table("users")],
    ["another table in its place", USERS, ORDERS, table("users")],
    [
      "the next column, which is aligned anew",
      "Table t {\n  id    int\n  email text\n  name  text\n}\n",
      "Table t {\n  id   int\n  name text\n}\n",
      column("t", "email"),
    ],
    ["a reference that shares columns with it", keyed + byX + byY, keyed + byY, reference("a(t.x)>b(t.id)")],
  ])("and does not jump to %s", async (_, before, after, element) => {
    expect(await afterPut(after, before, [element])).toEqual([describeSubject({ element, gone: true })]);
  });

  test("while the next table's thread follows that one's rename", async () => {
    const after = ORDERS.replace("orders", "sales");
    expect(await afterPut(after, USERS + ORDERS, [table("orders")])).toEqual(["table sales"]);
  });
});
