import { expect, test } from "vitest";
import { parse } from "yaml";
import { saved } from "@/test/formats/laws";
import { convert } from "../convert";

const DBML = `Project library {
  version: '2.1'
  owner: 'desk'
  Note: '{"description": "Loans", "contact": {"name": "Ada"}}'
}
Enum state {
  out
  back
}
Table readers {
  id bigint [pk]
  name varchar(80) [unique, note: 'Warning: as typed']
  fine decimal(6,2) [default: 0, note: '{"minimum": 0, "pii": "perhaps"}']
  Note: '''
    title: Readers
    description: Who borrows
  '''
}
Table desk."open loans" {
  reader bigint [ref: > readers.id]
  day date
  state state
  span interval
  indexes {
    (reader, day) [pk]
  }
}
Note terms {
  'usage: Reports only'
}
Note models {
  '{"a": {}}'
}`;

async function contract(options?) {
  const { files, diagnostics } = await convert({
    files: [saved("a.dbml", DBML)],
    to: "datacontract",
    options,
  });
  return { ...parse(files[0].content), codes: diagnostics.map(({ code }) => code) };
}

test("tables become models with the specification's types, and the rest is named", async () => {
  const { id, info, models, definitions, codes } = await contract();
  expect([id, info.title, info.version, info.owner]).toEqual(["library", "library", "2.1", "desk"]);
  expect(models.readers.fields).toMatchObject({
    id: { type: "bigint", required: true, primaryKey: true },
    name: { type: "varchar", maxLength: 80, unique: true, description: "Warning: as typed" },
    fine: { type: "decimal", precision: 6, scale: 2, examples: [0] },
  });
  expect(models.open_loans).toEqual({
    type: "table",
    title: "desk.open loans",
    primaryKey: ["reader", "day"],
    fields: {
      reader: { type: "bigint", required: true, references: "readers.id" },
      day: { type: "date", required: true },
      state: { $ref: "#/definitions/state", type: "string", enum: ["out", "back"] },
      span: { type: "string" },
    },
  });
  expect(definitions).toEqual({ state: { type: "string", enum: ["out", "back"] } });
  expect(codes).toEqual(["no-schemas", "no-defaults", "no-sticky-notes", "renamed-table", "changed-type"]);
});

test("JSON and YAML notes become fields, unless they would spoil the contract", async () => {
  const { info, terms, models, codes } = await contract({ "notes-as": "fields" });
  expect(info).toMatchObject({ description: "Loans", contact: { name: "Ada" } });
  expect(terms).toEqual({ usage: "Reports only" });
  expect(models.readers).toMatchObject({ title: "Readers", description: "Who borrows" });
  expect(models.readers.fields.name.description).toBe("Warning: as typed");
  expect(models.readers.fields.fine).toEqual({
    type: "decimal",
    precision: 6,
    scale: 2,
    examples: [0],
    minimum: 0,
  });
  expect(codes).toContain("invalid-field");
});

test("the project and the notes can be left out", async () => {
  const { info, models } = await contract({ "project-info": "skip", "notes-as": "none" });
  expect(info).toEqual({ title: "Untitled", version: "0.0.1" });
  expect(JSON.stringify(models)).not.toContain("description");
});
