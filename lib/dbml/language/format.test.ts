import fc from "fast-check";
import { expect, it } from "vitest";
import { Analyzer } from "../analyzer";
import { readDbml } from "../read";
import { applyEdits } from "../text-edit";
import { formatFile } from "./format";

function formatted(text) {
  const analyzer = new Analyzer();
  analyzer.setFile("main.dbml", text);
  return applyEdits(text, formatFile(analyzer, "main.dbml"));
}

const TIDY = `// The shop.
Table users as U [headercolor: #abc] { // people
  id int [pk, default: -1]
  tags text[] [note: 'a  b']
  price numeric(10, 2) /* gross */ [not null]

  indexes {
    (id, \`lower( x )\`) [unique] /*@ where: 'id > 0' */
  }
  Note: '''
      kept
        as is'''
}

Table posts {
  id int
  ~stamps
}

TablePartial stamps { at date }
Ref: posts.id > U.id [delete: set null]
Ref: posts.(id, at) ?> U.(id, price)
`;

it("tidies space and keeps every comment", () => {
  expect(
    formatted("\n\n Table a\n{ id   int[ pk ,not null ]// key\n\n\n\n\t\tb text}\nRef:a.id>a.b   \n\n\n"),
  ).toBe("Table a {\n  id int [pk, not null] // key\n\n  b text\n}\n\nRef: a.id > a.b\n");
});

it("leaves tidy text, lined-up columns and broken blocks alone", () => {
  const aligned = "Table a {\n  id     int  [pk]\n  longer text [unique]\n}\n";
  const broken = "Table a {\n      id  int [pk\n}\n";
  for (const text of [TIDY, aligned, broken, ""]) expect(formatted(text)).toBe(text);
});

it("changes only space, never the schema, and has nothing to do a second time", () => {
  const spaces = fc.infiniteStream(fc.constantFrom("", "", " ", "   ", "\t"));
  fc.assert(
    fc.property(spaces, (stream) => {
      const untidy = TIDY.replace(
        /(?<=[,:[{])(?= [^ ]|[a-z])|^(?!.*(kept|as is))|(?<=[\]}])$/gm,
        () => stream.next().value,
      );
      const tidy = formatted(untidy);
      const read = (text) => readDbml([{ name: "main.dbml", text }]);
      expect(read(tidy)).toEqual({ schema: read(untidy).schema, diagnostics: [] });
      expect(tidy.replace(/\s/g, "")).toBe(untidy.replace(/\s/g, ""));
      expect(formatted(tidy)).toBe(tidy);
    }),
    { seed: 3, numRuns: 60 },
  );
});
