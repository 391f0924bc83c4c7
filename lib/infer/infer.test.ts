import { describe, expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { decodeRelations } from "@/lib/formats/relations";
import { formatDiagnostic } from "@/lib/schema/diagnostics";
import { describeEnd } from "@/lib/schema/elements";
import { inferReferences } from "./infer";

/** `users: id int [pk]; name text | orders: …`, then any further DBML. */
function schemaOf(tables, more = "") {
  const blocks = tables.split("|").map((table) => {
    const [name, ...columns] = table.split(/:(?![^[]*\])|;/);
    return `Table ${name} {\n${columns.join("\n")}\n}\n`;
  });
  const { schema, diagnostics } = readDbml([{ name: "main.dbml", text: blocks.join("") + more }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return schema;
}

const shown = ({ suggestions }) =>
  suggestions
    .map(
      ({ reference: { from, to, cardinality } }) =>
        `${describeEnd(from)} ${cardinality === "one-to-one" ? "-" : ">"} ${describeEnd(to)}`,
    )
    .join(", ");

const USERS = "users: id int [pk]";

describe("by names and types", () => {
  test.each([
    [`${USERS} | orders: user_id bigint`, "orders.user_id > users.id"],
    ["people: id uuid [pk] | pets: personId guid", "pets.personId > people.id"],
    ["Album: AlbumId int [pk] | Track: AlbumID integer", "Track.AlbumID > Album.AlbumId"],
    ["ORDER_ITEMS: ID number(10) [pk] | NOTES: ORDERITEMID number(10)", "NOTES.ORDERITEMID > ORDER_ITEMS.ID"],
    [
      "countries: id int [pk]; code char(2) [unique] | towns: country_code text",
      "towns.country_code > countries.code",
    ],
    ["users: id int | orders: user_id int", "orders.user_id > users.id"],
    [`${USERS} | profiles: user_id int [pk]`, "profiles.user_id - users.id"],
    [
      "users: user_id int [pk] | profiles: user_id int [pk] | posts: user_id int",
      "profiles.user_id - users.user_id, posts.user_id > users.user_id",
    ],
    [
      `${USERS} | orders: billing_user_id int; created_by int`,
      "orders.billing_user_id > users.id, orders.created_by > users.id",
    ],
    [
      "items: id int [pk] | order_items: id int [pk] | notes: old_order_item_id int",
      "notes.old_order_item_id > order_items.id",
    ],
    [
      "wp_posts: id int [pk] | wp_comments: post_id int | other: post_id int",
      "wp_comments.post_id > wp_posts.id",
    ],
    [
      "nodes: id int [pk]; parent_id int; next_node_id int",
      "nodes.parent_id > nodes.id, nodes.next_node_id > nodes.id",
    ],
    ["classes: id int [pk] | pupils: class int", "pupils.class > classes.id"],
    ["project_roles: role_id int [pk] | limits: role_id int", "limits.role_id > project_roles.role_id"],
    [
      "a.users: id int [pk] | b.users: id int [pk] | b.posts: user_id int | c.posts: user_id int",
      "b.posts.user_id > b.users.id",
    ],
    // None of these is one.
    [`${USERS} | orders: user_id uuid`, ""],
    [`${USERS} | orders: user_id int[]`, ""],
    [`${USERS} | orders: user_id int [default: 0]`, ""],
    [`${USERS} | orders: external_user_id int`, ""],
    [`${USERS} | notes: owner_id int; owner_type text`, ""],
    [`${USERS} | orders: id int [pk]`, ""],
    ["users: user_id int [pk]", ""],
    ["countries: id int [pk] | addresses: country text", ""],
    [`${USERS} | admins: id int [pk] | orders: user_id int [ref: > admins.id]`, ""],
  ])("%s", (tables, expected) => {
    expect(shown(inferReferences(schemaOf(tables), { byName: true }))).toBe(expected);
  });

  test("a suggestion is inactive, and says why", () => {
    const { suggestions } = inferReferences(schemaOf(`${USERS} | orders: user_id int`), { byName: true });
    expect(suggestions).toMatchObject([{ reference: { inactive: true }, reason: "Named after users" }]);
  });
});

describe("by a relations file", () => {
  const SHOP = schemaOf(
    "users: id int [pk]; boss int | orders: user_id int; buyer int; order_date date; order_paid_date date | logs: user_id int | days: day date [pk]",
  );
  const read = (bytes) => decodeRelations({ name: "relations.yml", bytes: Buffer.from(bytes) });
  const infer = async (yaml, schema = SHOP, byName = false) =>
    inferReferences(schema, { byName, relations: await read(yaml) });
  const listing = (parent, children, ignored = []) =>
    `relations:\n  - parentQualifiedColumn: "${parent}"\n    childQualifiedColumns: ${JSON.stringify(children)}\n    ignoreChildQualifiedColumns: ${JSON.stringify(ignored)}\n`;
  const DEFAULT = "inference:\n  enabled: true\n  strategy: default\n";

  test.each([
    [DEFAULT, "orders.user_id > users.id, logs.user_id > users.id"],
    ["inference: { enabled: Yes, strategy: Default }", "orders.user_id > users.id, logs.user_id > users.id"],
    [DEFAULT.replace("true", "false"), ""],
    [DEFAULT + listing("users.id", [], ["lo%.%"]), "orders.user_id > users.id"],
    [DEFAULT + listing("days.day", ["logs.user_id"]), "logs.user_id > days.day, orders.user_id > users.id"],
    [
      listing("public.Users.ID", ["orders.buyer", "%.user_id"], ["logs.user_id"]),
      "orders.buyer > users.id, orders.user_id > users.id",
    ],
    [
      listing("days.day", ["%.order_%date"]),
      "orders.order_date > days.day, orders.order_paid_date > days.day",
    ],
    [listing("users.id", ["%.boss"]), ""],
    [`${listing("users.id", ["%.boss", "%.id"])}ignoreSelfReferences: false`, "users.boss > users.id"],
  ])("%j", async (yaml, expected) => {
    const found = await infer(yaml);
    expect([shown(found), found.diagnostics]).toEqual([expected, []]);
  });

  test("the identical strategy finds the table that a shared name belongs to", async () => {
    const schema = schemaOf(
      "profiles: user_id int [pk] | users: user_id int [pk] | a: id int [pk]; user_id int | b: id int [pk]",
    );
    expect(shown(await infer(DEFAULT.replace("default", "identical"), schema))).toBe(
      "profiles.user_id - users.user_id, a.user_id > users.user_id",
    );
  });

  test("its exclusions hold for guesses by name too", async () => {
    expect(shown(await infer(listing("users.id", [], ["logs.%"]), SHOP, true))).toBe(
      "orders.user_id > users.id",
    );
  });

  test("a file saved on Windows gives the same", async () => {
    const saved = Buffer.from(`\ufeff${DEFAULT.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(await read(saved)).toEqual(await read(DEFAULT));
    expect(await read(Buffer.from(`${DEFAULT}# caf\xe9`, "latin1"))).toEqual(await read(DEFAULT));
  });

  test.each([
    [listing("user.id", []), 'relations.yml:2:28: No column matches "user.id". Did you mean "users.id"?'],
    [listing("%.id", []), 'relations.yml:2:28: A parent is one column, so "%.id" cannot have a %.'],
    [listing("users.id", ["%.nope"]), 'relations.yml:3:29: No column matches "%.nope".'],
    [listing("users.id", ["users.boss"]), expect.stringContaining("Set ignoreSelfReferences to false")],
  ])("an entry that does nothing is named: %j", async (yaml, message) => {
    expect((await infer(yaml)).diagnostics.map(formatDiagnostic)).toEqual([message]);
  });

  const aliases = Array.from({ length: 12 }, (_, at) => `k${at + 1}: &k${at + 1} [${`*k${at},`.repeat(9)}]`);
  test.each([
    ["", 1, "must have inference or relations"],
    ["inference:\n  strategy: clever", 2, 'strategy must be "default" or "identical"'],
    ["inference:\nenabled: true", 2, '"enabled" is not a setting here. Check its indentation.'],
    ["relation: []", 1, 'Did you mean "relations"?'],
    ["relations:\n  - parentQualifiedColumn: users", 2, 'must be written as "table.column"'],
    ["relations:\n  - parentQualifiedColumn: %.id", 2, "Put text that starts with % in quotes."],
    [["k0: &k0 x", ...aliases].join("\n"), expect.any(Number), "alias"],
    ["[".repeat(20_000), 1, "nested more than 200 deep"],
  ])("a file that cannot be used is refused with its line and the cause: %#", async (yaml, line, cause) => {
    const error = await read(yaml).catch((error) => error);
    expect([error.code, error.place?.line, error.message]).toEqual([
      "bad-relations",
      line,
      expect.stringContaining(cause),
    ]);
  });
});
