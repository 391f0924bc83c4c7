import { subjectOf } from "@/lib/engines/ddl/dialect";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { parseColumnType } from "@/lib/schema/column-type";
import { counted } from "@/lib/schema/diagnostics";
import { describeEnd } from "@/lib/schema/elements";
import { findTable } from "@/lib/schema/lookup";
import type { Column, Reference, Schema, Table } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import { FormatLosses, type Feature } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import { codeOf, encode } from "./entity-codes";
import { dottedName, entityLines, entityName, INDENT, relationshipLine } from "./print";

/** Mermaid's defaults, which a diagram cannot raise for itself. */
const MAX_TEXT_SIZE = 50_000;
const MAX_EDGES = 500;
const LONGEST_LABEL = 80;
const LONGEST_DESCRIPTION = 1000;

const HELD: readonly Feature[] = [
  "schemas",
  "NOT NULL",
  "unique columns",
  "enums",
  "column notes",
  "reference notes",
  "project notes",
  "colours",
  "groups",
];

export function writeMermaid(schema: Schema, { options }: WriteOptions): WriteResult {
  const losses = new FormatLosses("Mermaid");
  losses.loseAllBut(HELD, schema);
  const sections = [
    headLines(schema, losses),
    ...entitySections(schema, options.attributes, losses),
    ...groupSections(schema, options.subgraphs === "groups", losses),
    schema.references.flatMap((reference) => referenceLine(reference, schema, losses) ?? []),
    schema.tables.flatMap((table) => styleLine(table, losses) ?? []),
  ];
  const body = sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `${INDENT}${line}\n`).join(""))
    .join("\n");
  const diagram = `erDiagram\n${body}`;
  reportLimits(diagram, schema, losses);
  return {
    files: [{ name: "schema.mmd", content: frontMatter(schema) + diagram }],
    diagnostics: losses.diagnostics,
  };
}

/** Mermaid rewrites what looks like a tag before it reads the YAML. */
function frontMatter({ name }: Schema): string {
  if (!name) return "";
  const escaped = (it: string) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `---\ntitle: ${JSON.stringify(name).replace(/[<%`\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, escaped)}\n---\n`;
}

function headLines({ name, note, engine, enums, settings }: Schema, losses: FormatLosses): string[] {
  const direction = settings?.mermaid_direction ?? "";
  const lines = engine ? [`%% engine: ${engine}`] : [];
  for (const type of enums) {
    const values = type.values.map((value) => encode(value.name).replaceAll(",", codeOf));
    lines.push(`%% enum ${dottedName(type).replaceAll(":", codeOf)}: ${values.join(", ")}`);
  }
  if (note && note.length > LONGEST_DESCRIPTION)
    losses.lacks("long project notes", `"${name ?? "the project"}"`);
  else if (note) lines.push(`accDescr: ${encode(note)}`);
  if (/^(?:TB|BT|LR|RL)$/.test(direction)) lines.push(`direction ${direction}`);
  return lines;
}

function entitySections(schema: Schema, shown: string | undefined, losses: FormatLosses): string[][] {
  const meanings = new Meanings(schema);
  const [foreign, linked] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];
  const add = (sets: typeof foreign, { table, columns }: Reference["from"]) => {
    const names = sets.get(nameKey(table)) ?? new Set();
    for (const name of columns) names.add(name);
    sets.set(nameKey(table), names);
  };
  for (const { from, to, cardinality } of schema.references) {
    if (cardinality !== "many-to-many") add(foreign, from);
    for (const end of [from, to]) add(linked, end);
  }
  const withType = (column: Column): Column => {
    const given = column.type.spelling === "text" && column.settings?.mermaid_type;
    const type = given ? parseColumnType(given) : meanings.domainsOf(column.type).at(-1)?.type;
    return type ? { ...column, type } : column;
  };
  return schema.tables.map((table) => {
    const key = table.primaryKey?.columns ?? [];
    const isKey = ({ name }: Column) => key.includes(name) || linked.get(nameKey(table))?.has(name);
    const columns = shown === "none" ? [] : shown === "keys" ? table.columns.filter(isKey) : table.columns;
    const keyInOrder = table.columns.map(({ name }) => name).filter((name) => key.includes(name));
    if (!sameItems(key, keyInOrder)) losses.lacks("order of a key's columns", subjectOf(table));
    return entityLines(table, {
      columns: columns.map(withType),
      foreign: foreign.get(nameKey(table)) ?? new Set(),
      withComments: true,
    });
  });
}

function groupSections(schema: Schema, isWanted: boolean, losses: FormatLosses): string[][] {
  return schema.groups.map(({ name, tables, note, color }, at) => {
    if (!isWanted) {
      losses.gather(
        "no-groups",
        "These groups are left out, unless the option for subgraphs is set to groups",
        `"${name}"`,
      );
      return [];
    }
    if (note ?? color) losses.lacks("notes or colours on groups", `"${name}"`);
    const id = freeName(`group_${at + 1}`, (it) => findTable(schema, it) !== undefined);
    return [
      `subgraph ${id}["${encode(name || " ")}"]`,
      ...tables.map((it) => INDENT + entityName(it)),
      "end",
    ];
  });
}

function referenceLine(reference: Reference, schema: Schema, losses: FormatLosses): string | undefined {
  const [holder, parent] = [reference.from, reference.to].map(({ table }) =>
    findTable(schema, nameKey(table)),
  );
  const subject = describeEnd(reference.from);
  if (!holder || !parent) return losses.lacks("references to what is not a table", subject);
  const isIdle = holder === parent && sameItems(reference.from.columns, reference.to.columns);
  if (isIdle && reference.cardinality !== "many-to-many")
    return losses.lacks("references from a column to itself", subject);
  const isLong = (reference.note?.length ?? 0) > LONGEST_LABEL;
  if (isLong) losses.lacks("long notes on references", subject);
  if (reference.color) losses.lacks("colours on references", subject);
  return relationshipLine(isLong ? { ...reference, note: undefined } : reference, holder, parent);
}

/** An outline, since text on a fill is hard to read in one of the light and dark themes. */
function styleLine(table: Table, losses: FormatLosses): string | undefined {
  if (!table.color) return undefined;
  const name = entityName(table);
  return name.startsWith('"') || !/^#[\da-f]{3,8}$/i.test(table.color)
    ? losses.lacks("colours on quoted names", subjectOf(table))
    : `style ${name} stroke:${table.color}`;
}

function reportLimits(diagram: string, { references }: Schema, losses: FormatLosses): void {
  const size = diagram.replace(/^ *%%.*\n/gm, "").length;
  const advice = "Export fewer tables, or fewer columns with --attributes keys.";
  if (size > MAX_TEXT_SIZE)
    losses.report(
      "warning",
      "mermaid-text-size",
      `The diagram has ${counted(size, "character")}. Mermaid draws none of more than 50,000 unless the site raises maxTextSize. ${advice}`,
    );
  if (references.length > MAX_EDGES)
    losses.report(
      "warning",
      "mermaid-edges",
      `The diagram has ${counted(references.length, "relationship")}. Mermaid's default maxEdges is ${MAX_EDGES}, and a viewer may refuse more or be slow to draw them. Export fewer tables.`,
    );
}
