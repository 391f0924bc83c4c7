import { expect, test } from "vitest";
import { expectValidDbml, read, saved } from "@/test/formats/laws";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { convert } from "../formats/convert";
import { joinKeysOnly } from "./join-keys";

const DBML = `Enum level {
  child
}
Table readers {
  code int [pk]
  name text [unique]
  level level
  deskId int [check: \`"deskId" > 0\`]
  indexes {
    (deskId, name)
    deskId
  }
  checks {
    \`length(name) > code\`
  }
}
Table loans {
  reader int [ref: > readers.code]
  due date
}
Table towns {
  name text
}`;

test("keys and likely keys stay, and what needs another column goes", async () => {
  const { schema, diagnostics } = joinKeysOnly((await read([saved("a.dbml", DBML)])).schema);
  const names = schema.tables.map(({ columns }) => columns.map(({ name }) => name));
  expect(names).toEqual([["code", "deskId"], ["reader"], ["name"]]);
  expect(schema.tables[0]).toMatchObject({
    uniqueKeys: [],
    indexes: [{ parts: [{ value: "deskId" }] }],
    checks: [{ column: "deskId" }],
  });
  expect(schema.enums).toEqual([]);
  expect(diagnostics[0].message).toBe("Only join keys are kept. That leaves out 3 columns.");
});

test("what is left is sound", () => expectValidDbml(joinKeysOnly(HARD_SCHEMA).schema));

test("it applies to any conversion, DBML to DBML too", async () => {
  const { files } = await convert({ files: [saved("a.dbml", DBML)], to: "dbml", joinKeysOnly: true });
  expect(files[0].content).toContain("deskId");
  expect(files[0].content).not.toContain("due");
});
