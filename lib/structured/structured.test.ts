import { describe, expect, test } from "vitest";
import { parse as parseWithAnother } from "yaml";
import { formatDiagnostic } from "@/lib/schema/diagnostics";
import { parseJson } from "./json";
import { xmlText, parseXml } from "./xml";
import { parseYaml, printYaml } from "./yaml";

const json = (text) => parseJson({ name: "a.json", text });
const yaml = (text) => parseYaml({ name: "a.yml", text });
const xml = (text) => parseXml({ name: "a.xml", text });

function refusal(run) {
  try {
    run();
  } catch (error) {
    expect(error.name).toBe("InputError");
    return formatDiagnostic({ ...error.place, message: error.message });
  }
}

describe("JSON", () => {
  test("keeps the order of keys and the spelling of numbers", () => {
    const entries = json('{"b": 1.10, "2": 99999999999999999999, "__proto__": null, /* c */}').entries();
    expect(entries.map(([key, value]) => [key, value.text()])).toEqual([
      ["b", "1.10"],
      ["2", "99999999999999999999"],
      ["__proto__", undefined],
    ]);
  });

  test.each([
    ['{"a": 1\n "b": 2}', "a.json:2:2: This is not valid JSON: a comma is expected."],
    ['{"a": [1, ', "a.json:1:11: This is not valid JSON: it ends too early, as if it were cut short."],
    ["[".repeat(100_000), "a.json:1:200: This is nested more than 200 deep."],
  ])("a fault is told with its place: %#", (text, message) => {
    expect(refusal(() => json(text))).toBe(message);
  });

  test("a value of the wrong kind is named by its key", () => {
    const root = json('{\n  "tables": "users"\n}');
    expect(refusal(() => root.get("tables").items())).toBe(
      'a.json:2:13: "tables" must be a list here, and is "users".',
    );
    expect(refusal(() => root.get("name").requiredText())).toBe('a.json:1:1: "name" is missing here.');
    expect(root.get("a").get("b").items()).toEqual([]);
  });
});

describe("YAML", () => {
  test("reads what another parser reads", () => {
    const text = "base: &b {x: 1, y: [a, 'b']}\nc:\n  <<: *b\n  x: true\n  z:\n  t: |\n    one\n    two\n";
    expect(yaml(text).toPlain()).toEqual(parseWithAnother(text, { merge: true }));
  });

  test("brackets and quotes may go on as far left as their key, as they may for dbt", () => {
    const text = "a:\n  b: [\n  1, # one\n2\n  ]\n  c: 'x\n  y'\n";
    expect(yaml(text).toPlain()).toEqual({ a: { b: [1, 2], c: "x y" } });
    expect(refusal(() => yaml("a:\n  b: [1\n  c: 2\n  d: 3\n"))).toMatch(
      /^a.yml:3:3: .* may not be closed.$/,
    );
  });

  test("scalars keep their spelling", () => {
    expect(yaml("[007, 1.10, no, 2024-01-31, ~]").texts()).toEqual(["007", "1.10", "no", "2024-01-31"]);
  });

  test("aliases that multiply are refused", () => {
    const lines = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`);
    expect(refusal(() => yaml(["a0: &a0 x", ...lines].join("\n")))).toMatch(
      /^a.yml:\d+:\d+: Written out, .* aliases/,
    );
    expect(refusal(() => yaml("a: &a [*a]"))).toBe("a.yml:1:8: The alias *a has no anchor &a before it.");
  });

  test("nesting is capped, through aliases too", () => {
    const chain = Array.from({ length: 300 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}]`);
    for (const text of ["[".repeat(100_000), "- ".repeat(100_000), ["a0: &a0 x", ...chain].join("\n")])
      expect(refusal(() => yaml(text))).toMatch(/nested more than 200 deep/);
  });

  test("what is written means the same in YAML 1.1", () => {
    const value = { a: ["no", "007", "1_000", "2024-01-31", "12:30", "~", "a: b", "two\nlines", " x"] };
    expect(parseWithAnother(printYaml({ ...value, absent: undefined }), { version: "1.1" })).toEqual(value);
  });
});

describe("XML", () => {
  test("an element knows its place", () => {
    const [child] = xml('\n<?xml version="1.0"?>\n<a>\n <x:b c="😀&lt;"/></a>').children("b");
    expect([child.place, child.attributes.c]).toEqual([{ file: "a.xml", line: 4, column: 2 }, "😀<"]);
  });

  test.each(['SYSTEM "secret.txt"', '"inner"'])(
    "an entity that the file declares is never expanded: %s",
    (value) => {
      expect(refusal(() => xml(`<!DOCTYPE a [<!ENTITY e ${value}>]>\n<a>&e;</a>`))).toMatch(
        /^a.xml:2:4: The entity &e; is not expanded/,
      );
    },
  );

  test("faults and nesting are refused with their place", () => {
    expect(refusal(() => xml("<a>\n<b></a>"))).toMatch(/^a.xml:2:\d: This is not valid XML. Missing end tag/);
    expect(refusal(() => xml("<a>".repeat(100_000)))).toBe("a.xml:1:601: This is nested more than 200 deep.");
  });

  test("escaped text reads back the same", () => {
    const text = '<a b="c">&amp;\n\t\'';
    expect(xml(`<a b="${xmlText(text)}"/>`).attributes.b).toBe(text);
  });
});
