import { expect, test } from "vitest";
import { schemaOf } from "@/test/diagrams";
import { writeSvg } from "./write";

const schema = () =>
  schemaOf(
    "Table users {\nid int\n}\nTable posts {\nauthor int [ref: > users.id]\n}\nDiagramView People {\nTables { users }\n}",
  );
const svgOf = (options, positions) => writeSvg(schema(), { options, positions }).files[0].content;

test("tables stand where the project has them, and the rest are placed beside them", () => {
  const svg = svgOf({}, new Map([["table:users", { x: 7000, y: 300 }]]));
  expect(svg).toContain("translate(7000 300)");
  expect(svg).toContain("translate(7284 300)");
});

test("the view and the detail choose what is drawn", () => {
  expect(svgOf({})).toContain(">author<");
  expect(svgOf({ view: "People" })).not.toContain(">posts<");
  expect(svgOf({ detail: "names" })).not.toContain(">author<");
});

test("an unknown view is refused, with the names of those that exist", () => {
  expect(() => svgOf({ view: "Peeple" })).toThrow(
    'There is no diagram view named "Peeple". Choose one of "People".',
  );
});

test("an empty picture comes with a warning", () => {
  expect(writeSvg(schemaOf(""), { options: {} }).diagnostics).toMatchObject([{ code: "empty-diagram" }]);
});
