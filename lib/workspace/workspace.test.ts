import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { overlaps } from "@/lib/diagram/geometry";
import { positionsOf } from "@/lib/project/document";
import { openWorkspace, textOf, type } from "@/test/workspace";
import { ALIGN_ACTIONS } from "./actions/arrange-actions";
import { createFile, deleteFile, renameFile } from "./files";
import { importDbml } from "./importing";
import { goTo } from "./navigation/go-to";
import { whenState } from "./state";

const SHOP = `// Who buys.
Table users {
  id int [pk]
  name text
}

Table orders {
  id int [pk]
  user_id int [ref: > users.id]
}

Table items {
  order_id int [ref: > orders.id]
}
`;

const places = (workspace) => Object.fromEntries(workspace.state.positions);
const stored = (workspace, view = "") => Object.fromEntries(positionsOf(workspace.doc, view));
const move = (workspace, id, x, y) => workspace.arrangement.move(new Map([[id, { x, y }]]));

async function undo(workspace) {
  workspace.history.undo();
  await workspace.settled();
}

describe("positions", () => {
  it("are stored on first opening, but not by a viewer, and are no undo step", async () => {
    const [owner, viewer] = [await openWorkspace(SHOP), await openWorkspace(SHOP, "viewer")];
    expect(Object.keys(stored(owner))).toHaveLength(3);
    expect(owner.state.canUndo).toBe(false);
    expect(stored(viewer)).toEqual({});
    expect(places(viewer)).toEqual(places(owner));
  });

  it("hold through a syntax error, and a new table moves no other", async () => {
    const workspace = await openWorkspace(SHOP);
    const before = places(workspace);
    await type(workspace, "name text", "name text [");
    expect(workspace.state.diagnostics).not.toEqual([]);
    expect(places(workspace)).toEqual(before);
    await type(workspace, "text [", "text\n}\nTable carts {\n  user_id int [ref: > users.id]");
    expect(places(workspace)).toMatchObject(before);
    const { boxes } = workspace.state;
    expect([...boxes.values()].filter((box) => overlaps(box, boxes.get("table:carts")))).toHaveLength(1);
  });

  it("follow a name typed letter by letter, past no name and another table's, for both people", async () => {
    const typist = await openWorkspace(SHOP);
    const other = await openWorkspace(typist.doc);
    move(typist, "table:items", 900, 700);
    let name = "items";
    for (const next of ["item", "it", "", "u", "user", "users", "users_", "users_log"]) {
      await type(typist, `Table ${name} {\n  order_id`, `Table ${next} {\n  order_id`);
      await other.settled();
      name = next;
      for (const workspace of [typist, other])
        expect(Object.values(places(workspace))).toContainEqual({ x: 900, y: 700 });
    }
    expect(stored(other)["table:users_log"]).toEqual({ x: 900, y: 700 });
    expect(stored(other)).not.toHaveProperty("table:user");
  });

  it("are a view's own, and follow its rename", async () => {
    const workspace = await openWorkspace(SHOP);
    const whole = places(workspace);
    await workspace.edit({ kind: "add-diagram-view", name: "sales", tables: ["orders"] });
    workspace.set({ view: "sales" });
    await workspace.settled();
    move(workspace, "table:orders", -500, -500);
    await workspace.edit({ kind: "add-table", name: "refunds" }, { place: () => ({ x: 0, y: 0 }) });
    await workspace.edit({ kind: "rename", element: { kind: "diagram-view", key: "sales" }, to: "money" });
    await workspace.settled();
    expect(workspace.state.view).toBe("money");
    expect(places(workspace)).toEqual({
      "table:orders": { x: -500, y: -500 },
      "table:refunds": { x: 0, y: 0 },
    });
    expect(stored(workspace)).toMatchObject(whole);
  });

  it("are not touched by a focus, which ends when a table outside it is wanted", async () => {
    const workspace = await openWorkspace(SHOP);
    const before = places(workspace);
    workspace.set({ focus: { tables: ["users"], depth: 1 } });
    await workspace.settled();
    move(workspace, "table:users", 5000, 5000);
    expect(Object.keys(places(workspace))).toEqual(["table:users", "table:orders"]);
    await goTo(workspace, { kind: "table", key: "items" });
    expect(places(workspace)).toEqual(before);
  });

  it("keep every line at its tables' sides, before and after the worker has routed it", async () => {
    const workspace = await openWorkspace(SHOP);
    move(workspace, "table:users", -900, 400);
    const end = () => workspace.state.lines.get("orders(user_id)>users(id)").route.at(-1);
    const port = { x: -900 + workspace.state.boxes.get("table:users").width, y: 400 + 49 };
    expect(end()).toEqual(port);
    await whenState(workspace.store, ({ routing }) => !routing);
    expect(end()).toEqual(port);
  });
});

describe("undo", () => {
  it("takes back a table with its place in one step, and redo brings both", async () => {
    const workspace = await openWorkspace(SHOP);
    await workspace.edit({ kind: "add-table", name: "carts" }, { place: () => ({ x: 7, y: -800 }) });
    await undo(workspace);
    expect([textOf(workspace), workspace.state.canUndo]).toEqual([SHOP, false]);
    workspace.history.redo();
    await workspace.settled();
    expect(places(workspace)["table:carts"]).toEqual({ x: 7, y: -800 });
  });

  it("goes back through a rename, an alignment and typing, and leaves another person's edit", async () => {
    const workspace = await openWorkspace(SHOP);
    const other = await openWorkspace(workspace.doc);
    const before = places(workspace);
    await type(workspace, "name text", "name varchar");
    workspace.select([
      { kind: "table", key: "users" },
      { kind: "table", key: "items" },
    ]);
    ALIGN_ACTIONS[0].run(workspace);
    expect(places(workspace)["table:users"].x).toBe(places(workspace)["table:items"].x);
    await workspace.edit({ kind: "rename", element: { kind: "table", key: "users" }, to: "people" });
    expect(workspace.state.selection[0].key).toBe("people");
    await type(other, "Who buys", "Buyers");
    for (let step = 0; step < 3; step++) await undo(workspace);
    expect(textOf(workspace)).toBe(SHOP.replace("Who buys", "Buyers"));
    expect(places(workspace)).toEqual(before);
  });

  it.each(["merge", "replace"])("brings the work back after an import that is to %s", async (mode) => {
    const workspace = await openWorkspace(SHOP);
    move(workspace, "table:users", 1, 2);
    const before = places(workspace);
    await importDbml(
      workspace,
      [{ name: "x.dbml", text: "Table users {\r\n  id int\r\n}\r\nTable b {\r\n  id int\r\n}" }],
      mode,
    );
    expect(workspace.state.boxes.size).toBe(mode === "merge" ? 4 : 2);
    expect(textOf(workspace)).not.toContain("\r");
    await undo(workspace);
    expect([textOf(workspace), places(workspace)]).toEqual([SHOP, before]);
  });
});

describe("an edit", () => {
  it("lands in the right place though someone types while it is planned", async () => {
    const workspace = await openWorkspace(SHOP);
    const other = await openWorkspace(workspace.doc);
    const edit = workspace.edit({
      kind: "rename",
      element: { kind: "column", table: "users", key: "name" },
      to: "title",
    });
    await Promise.resolve();
    await Promise.all([type(other, "// Who", "// A longer line.\n// Who"), edit]);
    expect(textOf(other)).toBe(`// A longer line.\n${SHOP.replace("name", "title")}`);
  });

  it("names a view that went with a deleted table", async () => {
    const workspace = await openWorkspace(`${SHOP}/*@ View sold {\n  'SELECT * FROM items'\n} */\n`);
    await workspace.edit({ kind: "delete", elements: [{ kind: "table", key: "items" }] });
    expect(workspace.state.schema.views).toEqual([]);
    expect(workspace.state.notice.text).toContain('also deleted view "sold"');
  });

  it("is refused for a viewer, and changes nothing", async () => {
    const viewer = await openWorkspace(SHOP, "viewer");
    await expect(viewer.edit({ kind: "add-table" })).rejects.toThrow(/not change/);
    expect(textOf(viewer)).toBe(SHOP);
  });
});

describe("a file", () => {
  it("keeps what another person types while it is renamed, and comes back by undo", async () => {
    const workspace = await openWorkspace(`use * from './extra'\n${SHOP}`);
    const other = await openWorkspace(workspace.doc);
    createFile(workspace, "extra");
    const held = other.state.files[1].text;
    await renameFile(workspace, workspace.state.files[1], "parts/more");
    held.insert(0, "Table more {\n  id int\n}\n");
    await workspace.settled();
    expect(workspace.state.diagnostics).toEqual([]);
    deleteFile(workspace, workspace.state.files[1]);
    await undo(workspace);
    expect(other.sources()).toEqual([
      { name: "main.dbml", text: `use * from './parts/more'\n${SHOP}` },
      { name: "parts/more.dbml", text: "Table more {\n  id int\n}\n" },
    ]);
    expect(workspace.state.schema.tables).toHaveLength(4);
  });

  it.each(["MAIN", "", "../up", "a:b", "a//b"])("cannot be called %j", async (name) => {
    const workspace = await openWorkspace(SHOP);
    expect(() => createFile(workspace, name)).toThrow(/cannot be|already/);
  });
});

it("has the schema of its text after any burst of keystrokes that ends in valid text", async () => {
  const keystrokes = fc.array(fc.tuple(fc.nat(SHOP.length), fc.constantFrom("x", "{", "}", "\n", "'", "[")), {
    maxLength: 6,
  });
  const property = fc.asyncProperty(keystrokes, fc.boolean(), async (keys, waits) => {
    const workspace = await openWorkspace(SHOP);
    const { text } = workspace.state.files[0];
    for (const [at, key] of keys) {
      text.insert(at, key);
      if (waits) await workspace.settled();
    }
    for (const [at] of keys.toReversed()) text.delete(at, 1);
    await type(workspace, "name text", "name text\n  age int");
    expect(workspace.state.schema).toEqual(readDbml(workspace.sources()).schema);
  });
  await fc.assert(property, { seed: 11, numRuns: 30 });
});
