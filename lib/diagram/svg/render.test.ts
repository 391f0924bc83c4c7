import { expect, test } from "vitest";
import { sceneOf, schemaOf } from "@/test/diagrams";
import { parseXml } from "@/lib/structured/xml";
import { markupSchema } from "@/test/formats/markup-schema";
import { layoutScene } from "../layout/layout";
import { PALETTES } from "../palette";
import { buildScene } from "../scene";
import { renderSvg } from "./render";

const SHOP = `
Table shop.orders [headercolor: #123] {
  id int [pk]
  user_id int
}
Table users {
  id int [pk]
}
Ref: shop.orders.user_id > users.id [inactive, color: #e74c3c]
TableGroup Sales {
  shop.orders
}
Note hello {
  'Ask Ada'
}`;

const draw = (scene, options = {}) =>
  renderSvg(scene, layoutScene(scene), { theme: "light", ...options }).svg;
const textsOf = (svg) =>
  [...svg.matchAll(/<text.*?>(.*?)<\/text>/g)].map(([, text]) => text.replace(/<.*?>/g, ""));

test("the picture names each group, table, column and type, and marks what can be null", () => {
  expect(textsOf(draw(sceneOf(SHOP)))).toEqual([
    "Sales",
    "shop.orders",
    "id",
    "int",
    "user_id",
    "int?",
    "users",
    "id",
    "int",
    "Ask Ada",
  ]);
});

test("it has the schema's colours, dashes an inactive reference, and needs no CSS", () => {
  const svg = draw(sceneOf(SHOP));
  expect(svg).toContain('fill="#112233"');
  expect(svg).toContain('stroke="#e74c3c" stroke-dasharray');
  expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(
    new Set(["svg", "rect", "text", "tspan", "g", "path", "circle"]),
  );
  expect(svg).not.toMatch(/ (style|class|href)=/);
});

test("the background follows the theme, or is left out", () => {
  const background = new RegExp(`<rect [^>]*fill="${PALETTES.dark.canvas}"`);
  expect(draw(sceneOf(SHOP), { theme: "dark" })).toMatch(background);
  expect(draw(sceneOf(SHOP), { theme: "dark", transparent: true })).not.toMatch(background);
});

test("users' text stays text", () => {
  const schema = schemaOf("Table t {\nid int\n}");
  const table = { ...schema.tables[0], name: "<script>&\u0000\u001b\ud800", color: '"/><script>' };
  const svg = draw(buildScene({ ...schema, tables: [table] }, {}));
  expect(textsOf(svg)[0]).toBe("&lt;script&gt;&amp;\ufffd\ufffd\ufffd");
  expect(svg).not.toContain("<script");
});

test("markup in any name, type, note or colour adds no element and no attribute", () => {
  const markup = '"/><script>a</script><image href="b" onload="c"/>]]>&d;<!--';
  const { tables, references, ...rest } = markupSchema();
  const svg = draw(
    buildScene(
      {
        ...rest,
        tables: [...tables, { ...tables[1], schema: markup, color: markup }],
        references: references.map((it) => ({ ...it, name: markup, color: markup })),
        enums: [{ name: markup, note: markup, values: [{ name: markup, note: markup }] }],
        groups: [{ name: markup, note: markup, color: markup, tables: [{ name: tables[0].name }] }],
        stickyNotes: [{ name: markup, text: `${markup}\n# ${markup}`, color: markup }],
      },
      {},
    ),
  );
  expect(() => parseXml({ name: "a.svg", text: svg })).not.toThrow();
  const tags = svg.match(/<[^>]*>/g).map((tag) => tag.replace(/"[^"]*"/g, ""));
  expect(tags.filter((tag) => /script|image|img|<!|href|\son\w+=|<[abi]\b/.test(tag))).toEqual([]);
  expect(textsOf(svg)).toContain("&lt;script&gt;alert(1)&lt;/script&gt;");
});

test("the picture takes in every table and line, wherever they are", () => {
  const scene = sceneOf("Table a {\nid int [ref: > b.id]\n}\nTable b {\nid int\n}");
  const positions = new Map([
    ["table:a", { x: -5000, y: 0 }],
    ["table:b", { x: 0, y: 0 }],
  ]);
  const corners = [
    [-4820, 49],
    [-4700, 49],
    [-4700, -900],
    [-100, -900],
    [-100, 49],
    [0, 49],
  ];
  const routes = new Map([["a(id)>b(id)", corners.map(([x, y]) => ({ x, y }))]]);
  expect(renderSvg(scene, positions, { theme: "light", routes }).svg).toContain(
    'viewBox="-5040 -940 5260 1042"',
  );
});
