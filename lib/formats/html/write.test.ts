import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildDictionary } from "@/lib/dictionary/dictionary";
import { renderNote } from "@/lib/dictionary/html/note";
import { searchIn } from "@/lib/dictionary/html/sidebar";
import { searchIndex } from "@/lib/dictionary/search-index";
import { Slugs } from "@/lib/dictionary/slugs";
import { summaryOf } from "@/lib/dictionary/summary";
import { hostileSchema } from "@/test/dbml-schemas";
import { schemaOf } from "@/test/diagrams";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { writeHtml } from "./write";

const SHOP = schemaOf(`
  Project shop { Note: 'Sells crème brûlée' }
  Enum state { open [note: 'Not paid yet']\n paid }
  Table users { id int [pk]\n email text [unique, note: 'Where **receipts** go']\n boss int [ref: > users.id] }
  Table orders { id int [pk]\n user_id int [not null]\n state state [default: 'open']\n Note: 'Placed by \`users\`' }
  Table audit.log { order_id int [ref: > orders.id] }
  Ref: orders.user_id > users.id [delete: cascade]
  TableGroup sales { orders }
`);

const site = (schema, more = {}) =>
  new Map(
    writeHtml(schema, { options: {}, ...more }).files.map(({ name, content }) => [name, String(content)]),
  );
const textOf = (html) =>
  html.replace(/<svg[^]*?<\/svg>|<\/?(?:code|a)\b[^>]*>/g, "").replace(/(?:<[^>]*>|\s)+/g, " ");
const titles = (entries) => entries.map(({ title }) => title);
const hub = (count) =>
  schemaOf(
    `Table hub { id int [pk] }\n${Array.from({ length: count }, (_, at) => `Table t${at} { hub_id int [ref: > hub.id] }`).join("\n")}`,
  );

describe("the dictionary", () => {
  test("puts each table in its group or schema, and knows its references both ways", () => {
    const { sections, entries } = buildDictionary(SHOP);
    expect(sections.map(({ slug, tables }) => [slug, ...titles(tables)])).toEqual([
      ["group-sales", "orders"],
      ["schema-public", "users"],
      ["schema-audit", "audit.log"],
    ]);
    expect(titles(entries.get("orders").neighbours)).toEqual(["users", "audit.log"]);
    expect(titles(entries.get("users").referencedBy.map(({ from }) => from))).toEqual(["orders", "users"]);
  });

  test("gives names that any file system keeps apart", () => {
    const slugs = new Slugs();
    const names = ["Users", "users", "users-2", "../a/b", "CON", "index", "", "注文", "Straße", "STRASSE"];
    expect(names.map((name) => slugs.take(name)).join(" ")).toBe(
      "users users-2 users-2-2 a-b con-2 index-2 unnamed 注文 strasse strasse-2",
    );
    expect(Buffer.byteLength(slugs.take("𠀀".repeat(500)))).toBeLessThan(240);
  });

  test.each([
    ["users", ["users", "orders"]],
    ["users.em", ["email"]],
    ["orders id", ["id", "user_id"]],
    ["RECEIPTS go", ["email"]],
    ["creme", ["Overview"]],
    ["paid", ["state"]],
    ["nothing", []],
  ])("a search for %j finds %j", (query, names) => {
    const search = searchIn(searchIndex(buildDictionary(SHOP), () => ""));
    expect(search(query).hits.map(({ item }) => item[3])).toEqual(names);
  });

  test("a summary is the first paragraph's words", () => {
    expect(summaryOf("# Title\nThe **first** [one](https://a.b)\ngoes on.\n\nNo more")).toBe(
      "The first one goes on.",
    );
  });
});

describe("a note", () => {
  const render = (text) =>
    renderNote(text, { level: 2 })
      .source.replaceAll(/ title="[^"]*" target="_blank" rel="noopener noreferrer"/g, " safe")
      .replace(/^<p>(.*)<\/p>$/s, "$1");

  test.each([
    ['user_id > 0, "so"', "user_id &gt; 0, &quot;so&quot;"],
    ["a _b_ ~~c~~ `<d>`", "a <em>b</em> <del>c</del> <code>&lt;d&gt;</code>"],
    ["<script>x</script>", "&lt;script&gt;x&lt;/script&gt;"],
    ["[a](javascript:x) [b](/api) [c](//example.com) [d](data:text/html,x) <irc://e>", "a b c d irc://e"],
    ["a@example.com", '<a href="mailto:a@example.com" safe>a@example.com</a>'],
    ["![plan](https://example.com/a.png)", '<a href="https://example.com/a.png" safe>plan</a>'],
    [
      "[![plan](https://example.com/a.png)](https://example.com)",
      '<a href="https://example.com" safe>plan</a>',
    ],
    ['![a" src="https://example.com](x "<b>")', "a&quot; src=&quot;https://example.com"],
    ["### a\n#### b", "<h2>a</h2>\n<h3>b</h3>"],
    ["a  \nb\nc", "a\nb\nc"],
    ['```"><b>\n<i>\n```', '<pre tabindex="0"><code class="lines">&lt;i&gt;\n</code></pre>'],
  ])("%j is shown as %j", (text, html) => expect(render(text)).toBe(html));

  test("may be a long manual", () => {
    expect(render("- **a**\n".repeat(300)).match(/<li>/g)).toHaveLength(300);
  });

  test.each(["- ", "> ", "*a ", "[", "www.a_", "a\n=\n"])(
    "of %j over and over is shown as it was typed",
    (piece) => {
      expect(render(piece.repeat(5000))).toMatch(/^<p class="as-typed">/);
    },
  );
});

describe("the site", () => {
  test("has a page for each table, with its columns, enum values and references both ways", () => {
    const page = site(SHOP).get("orders.html");
    expect(textOf(page)).toContain(
      "Columns Name Type Attributes id int primary key user_id int not null refers to users.id state state default 'open' " +
        "Keys, indexes and checks Kind Definition primary key id Enum values state Value Note open Not paid yet paid Neighbours " +
        "References From To Attributes user_id users.id many to one on delete cascade " +
        "Referenced by From To Attributes audit.log.order_id id many to one",
    );
    expect(page).toContain('Placed by <a href="users.html"><code>users</code></a>');
    expect(page).toContain('<a href="audit-log.html" transform=');
  });

  test("holds only its own markup, and no link that leads nowhere, whatever the names and notes", () => {
    const attack = '<x-evil a="b">"\' evil="1"';
    const poisoned = (schema) =>
      JSON.parse(JSON.stringify(schema), (key, value) =>
        typeof value === "string" && !["kind", "engine", "cardinality"].includes(key)
          ? value + attack
          : value,
      );
    for (const schema of [HARD_SCHEMA, SHOP, ...fc.sample(hostileSchema, { seed: 7, numRuns: 8 })].map(
      poisoned,
    )) {
      const files = site(schema);
      for (const [name, content] of files) {
        if (!name.endsWith(".html")) continue;
        expect(content).not.toMatch(/<x-evil| evil="/);
        for (const [, href] of content.matchAll(/ href="(?!https?:|mailto:)([^"]*)"/g)) {
          const [file, anchor] = href.split("#").map(decodeURIComponent);
          expect(files.get(file), href).toContain(anchor ? ` id="${anchor}"` : "");
        }
      }
    }
  });

  test("a page does not grow with the schema, nor a hub's diagram with its neighbours", () => {
    const [small, large] = [site(hub(20)), site(hub(300))];
    const diagram = (files) => /<svg[^]*<\/svg>/.exec(files.get("hub.html"))[0];
    expect(large.get("t1.html")).toBe(small.get("t1.html"));
    expect(diagram(large)).toBe(diagram(small));
    expect(large.get("hub.html")).toContain("12 of its 300 neighbours");
    expect(large.get("hub.html")).toContain(">t299.hub_id<");
  });

  test("is one file where only one can be written, whose policy allows its own script and styles alone", () => {
    const files = site({ ...SHOP, note: "</script><!--" }, { oneFile: true });
    expect([...files.keys()]).toEqual(["index.html"]);
    const page = files.get("index.html");
    const hash = (tag) =>
      createHash("sha256")
        .update(new RegExp(`<${tag}>([^]*?)</${tag}>`).exec(page)[1])
        .digest("base64");
    expect(page).toContain(
      `default-src 'none'; script-src 'sha256-${hash("script")}'; style-src 'sha256-${hash("style")}'`,
    );
  });

  test("lists a partition on its parent's page, and not in the overview", () => {
    const [parent, child] = schemaOf("Table pay { id int }\nTable pay_1 { id int }").tables;
    const partitionOf = { parent: { name: "pay" }, bound: "DEFAULT" };
    const files = site({ ...schemaOf(""), tables: [parent, { ...child, partitionOf }] });
    expect(files.get("index.html")).not.toContain("pay_1");
    expect(files.get("pay.html")).toContain('href="pay_1.html"');
  });

  test("names what it leaves out", () => {
    const schema = schemaOf("Table a { id int }\nDiagramView all { Tables { a } }");
    expect(writeHtml(schema, { options: {} }).diagnostics).toMatchObject([
      { severity: "loss", code: "no-diagram-views" },
    ]);
  });
});
