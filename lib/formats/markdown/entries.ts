/** Each entry of the dictionary, as blocks of Markdown. An empty block is left out. */
import type {
  ColumnEntry,
  ColumnPlace,
  Constraint,
  DomainEntry,
  Entry,
  EnumEntry,
  Fact,
  Link,
  TableEntry,
  ViewEntry,
} from "@/lib/dictionary/entries";
import { tableFacts } from "@/lib/dictionary/facts";
import type { SqlObject } from "@/lib/schema/model";
import { code, codeBlock, escaped, name, table } from "./markup";
import { noteBlock, noteLine } from "./notes";

/** A longer list is given once, under the enum's own heading. */
const MOST_VALUES = 30;

/** The anchors that renderers make of headings have no dot, so a note's heading cannot take one of these. */
const anchorOf = ({ kind, slug }: Entry) =>
  `${kind}.${kind === "table" ? slug : slug.slice(kind.length + 1)}`;

export const linkTo = (entry: Entry, text = entry.title) => `[${escaped(text)}](#${anchorOf(entry)})`;

export const opening = (entry: Entry, level: number, title = name(entry.title)) => [
  `<a id="${anchorOf(entry)}"></a>`,
  `${"#".repeat(level)} ${title}`,
  noteBlock(entry.note, level + 1),
];

const labelled = (label: string, block: string) => (block ? [`**${label}**`, block] : []);
const inline = (label: string, items: readonly string[]) =>
  items.length > 0 ? `**${label}:** ${items.join(", ")}` : "";
const placeLink = ({ table: entry, column }: ColumnPlace) => linkTo(entry, `${entry.title}.${column}`);

export const factTexts = (facts: readonly Fact[]) =>
  facts.map((fact) => escaped(fact.label) + (fact.code === undefined ? "" : ` ${code(fact.code)}`));

export const details = (facts: readonly Fact[]) => inline("Details", factTexts(facts));

export const sqlBlocks = (objects: readonly SqlObject[]) =>
  objects.flatMap((it) => [`The ${escaped(it.kind)} ${code(it.name)}:`, codeBlock("sql", `${it.sql};`)]);

function columnRow(entry: ColumnEntry): string[] {
  const { column, primary, unique, targets } = entry;
  const type = entry.enum ?? entry.domain;
  const keys = [primary && "primary", unique && "unique", ...targets.map((it) => `→ ${placeLink(it)}`)];
  return [
    code(column.name),
    type ? linkTo(type, column.type.spelling) : code(column.type.spelling),
    column.notNull ? "no" : "yes",
    entry.default === undefined ? "" : code(entry.default),
    keys.filter(Boolean).join(", "),
    factTexts(entry.facts).join(", "),
    noteLine(column.note),
  ];
}

const constraintTable = (constraints: readonly Constraint[]) =>
  table(
    ["Kind", "Name", "Definition", "Details", "Note"],
    constraints.map((it) => [
      it.kind,
      it.name ? code(it.name) : "",
      code(it.definition),
      factTexts(it.facts).join(", "),
      noteLine(it.note),
    ]),
  );

function linkTable(links: readonly Link[], other: "from" | "to"): string {
  const rows = links.map((link) => {
    const { reference } = link;
    const [own, others] = [reference[other === "to" ? "from" : "to"], reference[other]];
    const isTurned = other === "from" && reference.cardinality === "many-to-one";
    return [
      own.columns.map(code).join(", "),
      linkTo(link[other]),
      others.columns.map(code).join(", "),
      isTurned ? "one-to-many" : reference.cardinality,
      reference.name ? code(reference.name) : "",
      factTexts(link.facts).join(", "),
      noteLine(reference.note),
    ];
  });
  return table(["Columns", "Table", "Its columns", "Cardinality", "Name", "Details", "Note"], rows);
}

function valueLine(type: EnumEntry): string {
  const values = type.values.slice(0, MOST_VALUES).map((it) => code(it.name));
  return `- ${linkTo(type)}: ${values.join(", ")}${type.values.length > MOST_VALUES ? ", …" : ""}`;
}

export function tableBlocks(entry: TableEntry): string[] {
  const links = (entries: readonly TableEntry[]) => entries.map((it) => linkTo(it));
  const checks = entry.constraints.filter(({ kind }) => kind === "check" || kind === "exclusion");
  return [
    ...opening(entry, 3),
    table(["Column", "Type", "Nullable", "Default", "Key", "Details", "Note"], entry.columns.map(columnRow)),
    details(tableFacts(entry.table)),
    inline(entry.table.partitionOf ? "Partition of" : "Inherits from", links(entry.parents)),
    inline(entry.table.partitionBy ? "Partitions" : "Inherited by", links(entry.children)),
    ...labelled("Keys and indexes", constraintTable(entry.constraints.filter((it) => !checks.includes(it)))),
    ...labelled("Checks", constraintTable(checks)),
    ...labelled("Enum values", entry.enums.map(valueLine).join("\n")),
    ...labelled("References", linkTable(entry.references, "to")),
    ...labelled("Referenced by", linkTable(entry.referencedBy, "from")),
    ...sqlBlocks(entry.sqlObjects),
  ];
}

const namesAndNotes = (heading: string, items: readonly { name: string; note?: string }[]) =>
  table(
    [heading, "Note"],
    items.map((it) => [code(it.name), noteLine(it.note)]),
  );

export const viewBlocks = (entry: ViewEntry) => [
  ...opening(entry, 3),
  entry.view.materialized ? "This view is materialized." : "",
  namesAndNotes("Column", entry.columns),
  codeBlock("sql", entry.view.query),
  ...labelled("Indexes", constraintTable(entry.constraints)),
  ...sqlBlocks(entry.sqlObjects),
];

export const enumBlocks = (entry: EnumEntry) => [
  ...opening(entry, 3),
  namesAndNotes("Value", entry.values),
  inline("Used by", entry.usedBy.map(placeLink)),
];

export const domainBlocks = (entry: DomainEntry) => [
  ...opening(entry, 3),
  details(entry.facts),
  ...labelled("Checks", constraintTable(entry.constraints)),
  inline("Used by", entry.usedBy.map(placeLink)),
];
