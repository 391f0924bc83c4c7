import { micromark } from "micromark";
import { gfmHtml, gfm } from "micromark-extension-gfm";
import { expect, test } from "vitest";
import { schemaOf } from "@/test/diagrams";
import { MARKUP_TEXTS, markupSchema } from "@/test/formats/markup-schema";
import { parsedByMermaid } from "@/test/formats/mermaid-parser";
import { HARD_SCHEMA } from "@/test/hard-schema";
import { seeded } from "@/test/random";
import { writeSchema } from "../convert";
import { table } from "./markup";
import { noteBlock, noteLine } from "./notes";

/** As the most trusting renderer would. */
const render = (markdown) =>
  micromark(markdown, {
    allowDangerousHtml: true,
    allowDangerousProtocol: true,
    extensions: [gfm()],
    htmlExtensions: [gfmHtml()],
  });
const write = async (schema, options?) =>
  (await writeSchema(schema, { to: "markdown", options })).files[0].content;
const all = (html, pattern) => Array.from(html.matchAll(pattern), (match) => match[1]);
const ENTITIES = { lt: "<", gt: ">", quot: '"', amp: "&" };
const textOf = (html) => html.replace(/<[^>]*>/g, "").replace(/&(\w+);/g, (_, name) => ENTITIES[name]);

const HARMLESS =
  /^<(?:\/?(?:h\d|p|a|em|strong|del|code|pre|ul|ol|li|table|thead|tbody|tr|th|td|blockquote|br|hr)(?: \/| (?:id|class|start|align|title)="[^"]*"| href="(?:https?:|mailto:|[^":]*(?=["/?#]))[^"]*")*|input type="checkbox"[^>]*)>$/i;
const harmfulTags = (html) => (html.match(/<[^>]*>?/g) ?? []).filter((tag) => !HARMLESS.test(tag));

const SHOP = schemaOf(`
Project shop {
  database_type: 'PostgreSQL'
  Note: 'What we **sell**.'
}
Enum state {
  open [note: 'Not paid']
  paid
}
Table users {
  id int [pk, increment]
}
Table orders {
  user_id int [not null, note: 'Who *bought*']
  state state [default: 'open']
  indexes {
    (user_id, state) [name: 'by_user']
  }
  checks {
    \`user_id > 0\`
  }
  Note: '# Life cycle'
}
Ref: orders.user_id > users.id [delete: cascade]
TableGroup Sales {
  orders
}
Note todo {
  'Add refunds'
}`);

test("the dictionary reads well as it is", async () => {
  expect(await write(SHOP, { diagrams: "none" })).toMatchInlineSnapshot(`
    "# shop

    PostgreSQL · 2 tables · 1 reference · 1 enum

    What we **sell**.

    ## Contents

    - [Sales](#group.sales)
      - [orders](#table.orders)
    - [Other tables](#schema.public)
      - [users](#table.users)
    - Enums
      - [state](#enum.state)
    - Notes
      - [todo](#note.todo)

    <a id="group.sales"></a>

    ## Sales

    <a id="table.orders"></a>

    ### orders

    #### Life cycle

    | Column | Type | Nullable | Default | Key | Note |
    | --- | --- | --- | --- | --- | --- |
    | \`user_id\` | \`int\` | no |  | → [users.id](#table.users) | Who *bought* |
    | \`state\` | [state](#enum.state) | yes | \`'open'\` |  |  |

    **Keys and indexes**

    | Kind | Name | Definition |
    | --- | --- | --- |
    | index | \`by_user\` | \`user_id, state\` |

    **Checks**

    | Kind | Definition |
    | --- | --- |
    | check | \`user_id > 0\` |

    **Enum values**

    - [state](#enum.state): \`open\`, \`paid\`

    **References**

    | Columns | Table | Its columns | Cardinality | Details |
    | --- | --- | --- | --- | --- |
    | \`user_id\` | [users](#table.users) | \`id\` | many-to-one | on delete cascade |

    <a id="schema.public"></a>

    ## Other tables

    <a id="table.users"></a>

    ### users

    | Column | Type | Nullable | Key | Details |
    | --- | --- | --- | --- | --- |
    | \`id\` | \`int\` | no | primary | auto-increment |

    **Keys and indexes**

    | Kind | Definition |
    | --- | --- |
    | primary key | \`id\` |

    **Referenced by**

    | Columns | Table | Its columns | Cardinality | Details |
    | --- | --- | --- | --- | --- |
    | \`id\` | [orders](#table.orders) | \`user_id\` | one-to-many | on delete cascade |

    ## Enums

    <a id="enum.state"></a>

    ### state

    | Value | Note |
    | --- | --- |
    | \`open\` | Not paid |
    | \`paid\` |  |

    **Used by:** [orders.state](#table.orders)

    ## Notes

    <a id="note.todo"></a>

    ### todo

    Add refunds
    "
  `);
});

test.each([
  ["a shop", SHOP],
  ["markup", markupSchema()],
  ["the hard schema", HARD_SCHEMA],
])(
  "in %s every link has its anchor, nothing is active, and Mermaid takes each diagram",
  async (_, schema) => {
    const html = render(await write(schema));
    const ids = all(html, /<a id="([^"]*)"/g);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids.filter((id) => id.startsWith("table.")).length).toBe(schema.tables.length);
    expect(all(html, /href="#([^"]*)"/g).filter((it) => !ids.includes(decodeURIComponent(it)))).toEqual([]);
    expect(harmfulTags(html)).toEqual([]);
    const diagrams = all(html, /<code class="language-mermaid">([^<]*)/g);
    expect(diagrams.length).toBeGreaterThan(1);
    for (const it of diagrams) expect((await parsedByMermaid(textOf(it))).relationships).not.toEqual([]);
  },
);

test("names are shown as they are in headings, links and cells", async () => {
  const html = render(await write(markupSchema(), { diagrams: "none" }));
  const names = MARKUP_TEXTS.map((it) => it.replace(/\n+/g, " "));
  for (const pattern of [/<h3>(.*)<\/h3>/g, /<li><a href="#table[^"]*">(.*)<\/a>/g, /<tr>\n<td>(.*)<\/td>/g])
    expect(all(html, pattern).map(textOf)).toEqual(expect.arrayContaining(names));
});

test.each([
  ["**a** and `b` in user_id", "<p><strong>a</strong> and <code>b</code> in user_id</p>"],
  ["<b onclick=a>b</b>", "<p>&lt;b onclick=a&gt;b&lt;/b&gt;</p>"],
  ["[a](javascript:b) [c](data:d) <vbscript:e>", "<p>a c vbscript:e</p>"],
  ["![plan](https://example.com/a.png)", '<p><a href="https://example.com/a.png">plan</a></p>'],
  ["[a][b]\n\n[b]: /c", '<p><a href="/c">a</a></p>'],
  ["a\n===\n## b", "<h4>a</h4>\n<h5>b</h5>"],
  ["```sql\nselect", '<pre><code class="language-sql">select\n</code></pre>'],
  [
    '```mermaid\na["<img src=b>"]',
    '<pre><code class="language-text">a[&quot;&lt;img src=b&gt;&quot;]\n</code></pre>',
  ],
])("the note %j is Markdown, made safe", (note, html) => {
  expect(render(noteBlock(note, 4))).toBe(html);
});

test("a note of many blocks fits in a cell", () => {
  expect(noteLine("# A\nb\nc\n\n- d\n- e\n\n```\nf\n```")).toBe("**A**<br>b<br>c<br>• d<br>• e<br>`f`");
});

test("no note breaks out of its place", () => {
  const pieces = [
    ...MARKUP_TEXTS,
    ..."\\`|*_[]()<>!#&:~\n\r\t ",
    ...[
      "\n\n",
      "\n> ",
      "\n- ",
      "\n    ",
      "```",
      "~~~",
      "<!--",
      "<div>",
      "[a]",
      "\n[a]: ",
      "[^1]",
      "\n[^1]: ",
      "](",
    ],
    ...[
      "javascript:a",
      "javascript&amp;#58;a",
      "http://a.b",
      "a@b.c",
      "\n|a|b|\n|-|-|\n|",
      "&lt;",
      "&#10;",
      "a",
    ],
  ];
  const notes = [">".repeat(1200), "[".repeat(1200), "*a ".repeat(1200)];
  for (let seed = 1; seed <= Number(process.env.CROWFOOT_PROPERTY_RUNS ?? 25) * 6; seed++) {
    const random = seeded(seed);
    notes.push(Array.from({ length: 1 + random(12) }, () => pieces[random(pieces.length)]).join(""));
  }
  for (const note of notes) {
    const cells = table(["a", "b"], [[`a ${noteLine(note)}`, "last"]]);
    const html = render(`${noteBlock(note, 4)}\n\n# [a] [^1]\n\n${cells}`);
    const label = JSON.stringify(note.slice(0, 300));
    expect(harmfulTags(html), label).toEqual([]);
    expect(all(html, /<h[123]>(.*)/g), label).toEqual(["[a] [^1]</h1>"]);
    expect(html, label).toMatch(/<td>last<\/td>\s<\/tr>\s<\/tbody>\s<\/table>$/);
  }
});

test("a table with many neighbours gets a diagram of a few, and says so", async () => {
  const tables = Array.from({ length: 20 }, (_, at) => `Table t${at} {\nu_id int [ref: > u.id]\n}`);
  const text = await write(schemaOf(`Table u {\nid int [pk]\n}\n${tables.join("\n")}`));
  expect(text).toContain("The diagram leaves out 12 references.");
});
