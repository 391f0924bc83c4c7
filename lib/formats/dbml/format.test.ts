import { describe, expect, it } from "vitest";
import { dbmlFormat } from "./format";

describe("the DBML format", () => {
  it.each([
    ["table users as U [note: 'x'] {\n id int\n}", true],
    ["// shop\nTable users\n{\n id int\n}", true],
    ["Ref: a.id > b.id", true],
    ["use * from './a'", true],
    ["CREATE TABLE users (id int);", false],
    ["model User {\n id Int @id\n}\nenum Role {\n ADMIN\n}", false],
  ])("tells whether %j is DBML", (text, isDbml) => {
    expect(dbmlFormat.detect(text) > 0.5).toBe(isDbml);
  });

  it("says that lineage stays in the text", async () => {
    const read = await dbmlFormat.loadReader();
    const { diagnostics } = await read([
      { name: "a.dbml", text: "Table a { x int }\nTable b [dep: <- a] { x int }\nDep: a.x -> b.x" },
    ]);
    expect(diagnostics).toMatchObject([
      { severity: "info", line: 2, message: expect.stringContaining("2 dependencies") },
    ]);
  });
});
