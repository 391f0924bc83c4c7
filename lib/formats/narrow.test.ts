import { expect, test } from "vitest";
import { readDbml } from "@/lib/dbml/read";
import { targetOf } from "@/lib/server/http/download";
import { convert } from "./convert";
import { describeFormats } from "./registry";

const DBML = `Enum state { open }
Enum auth.kind { staff }
// Who signs in
Table auth.users {
  id int [pk]
  kinds auth.kind[]
}
Table orders {
  id int [pk]
  state state
  user_id int [ref: > auth.users.id]
}
Table lines {
  order_id int [ref: > orders.id]
}
Table logs {
  at date
}
TableGroup sales {
  orders
  lines
}
Note todo { 'Soon' }
Note other { 'Later' }
DiagramView people {
  Tables { auth.users }
  Notes { todo }
}
`;

const run = async (query) =>
  convert({
    files: [{ name: "a.dbml", bytes: Buffer.from(DBML) }],
    ...targetOf(new Request(`http://localhost/?${query}`), describeFormats()),
  });

test.each([
  ["schema=auth", "users kind todo other"],
  ["group=sales", "orders lines state sales todo other"],
  ["view=people", "users kind todo"],
  ["table=logs&table=lines", "lines logs sales todo other"],
  ["table=users&schema=auth", "users kind todo other"],
  ["table=logs&view=people", "users logs kind todo"],
  ["table=lines&neighbours", "orders lines state sales todo other"],
  ["table=lines&neighbours=2", "users orders lines state kind sales todo other"],
])("%s keeps %s", async (query, kept) => {
  const { files, diagnostics } = await run(`to=dbml&${query}`);
  const read = readDbml([{ name: "a.dbml", text: files[0].content }]);
  const { tables, enums, groups, stickyNotes } = read.schema;
  expect([tables, enums, groups, stickyNotes].flat().map(({ name }) => name)).toEqual(kept.split(" "));
  expect(read.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(diagnostics.map(({ code }) => code)).not.toContain("dbml-reprinted");
});

test("a view narrows DDL, and a picture of it loses nothing", async () => {
  expect((await run("to=postgres&view=people")).files[0].content).not.toMatch(/orders|state/);
  const picture = await run("to=svg&view=people");
  expect(picture.files[0].content).not.toContain("orders");
  expect(picture.diagnostics).toEqual([]);
  expect((await run("to=svg&view=people&neighbours")).files[0].content).toContain("orders");
});

test("EF Core's own option keeps the name schema", () => {
  const target = targetOf(
    new Request("http://localhost/?to=efcore&schema=app&table=logs"),
    describeFormats(),
  );
  expect(target).toMatchObject({ options: { schema: "app" }, schemas: undefined, tables: ["logs"] });
});

test.each([
  ["group=sale", 'Did you mean "sales"?'],
  ["view=peple", 'Did you mean "people"?'],
  ["table=users", 'Did you mean "auth.users"?'],
  ["schema=aut", 'Did you mean "auth"?'],
  ["neighbours=1", "Name a table"],
  ["table=logs&neighbours=-1", "whole number"],
])("%s gets advice", async (query, advice) => {
  await expect(run(`to=postgres&${query}`)).rejects.toThrow(advice);
});
