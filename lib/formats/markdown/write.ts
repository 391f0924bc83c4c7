import { buildDictionary, titleOf } from "@/lib/dictionary/dictionary";
import type { Dictionary, Entry, Section } from "@/lib/dictionary/entries";
import { settingFacts } from "@/lib/dictionary/facts";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { counted } from "@/lib/schema/diagnostics";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import type { Schema } from "@/lib/schema/model";
import { DEFAULT_SCHEMA } from "@/lib/schema/names";
import { FormatLosses } from "../exchange/losses";
import type { WriteOptions, WriteResult } from "../format";
import {
  details,
  domainBlocks,
  enumBlocks,
  linkTo,
  opening,
  sqlBlocks,
  tableBlocks,
  viewBlocks,
} from "./entries";
import { code, name, table } from "./markup";
import { neighbourDiagram } from "./neighbours";
import { noteBlock, noteLine } from "./notes";

export function writeMarkdown(schema: Schema, { options }: WriteOptions): WriteResult {
  const dictionary = buildDictionary(schema);
  const { sections, views, enums, domains, sequences, sqlObjects, stickyNotes } = dictionary;
  const part = (title: string, blocks: readonly string[]) =>
    blocks.some(Boolean) ? [`## ${title}`, ...blocks] : [];
  const sequenceRows = sequences.map(({ ownedBy, ...it }) => [
    code(titleOf(it)),
    it.options ? code(it.options) : "",
    ownedBy ? code(`${titleOf(ownedBy.table)}.${ownedBy.column}`) : "",
    noteLine(it.note),
  ]);
  const blocks = [
    `# ${name(schema.name ?? "Data dictionary")}`,
    summaryOf(dictionary),
    noteBlock(schema.note, 2),
    details(settingFacts(schema.settings)),
    ...part("Contents", contentsOf(dictionary)),
    ...sections.flatMap((section) => [
      ...opening(section, 2, name(sectionTitle(section, dictionary))),
      ...section.tables.flatMap((entry) => [
        ...tableBlocks(entry),
        ...(options.diagrams === "none" ? [] : neighbourDiagram(entry)),
      ]),
    ]),
    ...part("Views", views.flatMap(viewBlocks)),
    ...part("Enums", enums.flatMap(enumBlocks)),
    ...part("Domains", domains.flatMap(domainBlocks)),
    ...part("Sequences", [table(["Sequence", "Options", "Owned by", "Note"], sequenceRows)]),
    ...part("Routines and other SQL", sqlBlocks(sqlObjects)),
    ...part(
      "Notes",
      stickyNotes.flatMap((entry) => opening(entry, 3)),
    ),
  ];

  const losses = new FormatLosses("the dictionary");
  for (const it of schema.tables) if (it.records) losses.lacks("records", subjectOf(it));
  for (const it of schema.diagramViews) losses.lacks("diagram views", `"${it.name}"`);
  const content = `${blocks.filter(Boolean).join("\n\n")}\n`;
  return { files: [{ name: "data-dictionary.md", content }], diagnostics: losses.diagnostics };
}

function summaryOf({ schema, tables, views, enums }: Dictionary): string {
  const parts = [
    schema.engine && ENGINE_LABELS[schema.engine],
    counted(tables.length, "table"),
    schema.references.length > 0 && counted(schema.references.length, "reference"),
    views.length > 0 && counted(views.length, "view"),
    enums.length > 0 && counted(enums.length, "enum"),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** "public" means nothing to a reader whose tables are in no schema. */
function sectionTitle({ kind, title }: Section, { sections }: Dictionary): string {
  if (kind === "group" || title !== DEFAULT_SCHEMA) return title;
  if (sections.length === 1) return "Tables";
  return sections.some((it) => it.kind === "schema" && it.title !== title) ? title : "Other tables";
}

function contentsOf(dictionary: Dictionary): string[] {
  const { sections, views, enums, domains, stickyNotes } = dictionary;
  const lists: (readonly [label: string, entries: readonly Entry[]])[] = [
    ...sections.map((it) => [linkTo(it, sectionTitle(it, dictionary)), it.tables] as const),
    ["Views", views],
    ["Enums", enums],
    ["Domains", domains],
    ["Notes", stickyNotes],
  ];
  const items = lists
    .filter(([, entries]) => entries.length > 0)
    .flatMap(([label, entries]) => [`- ${label}`, ...entries.map((it) => `  - ${linkTo(it)}`)]);
  return [items.join("\n")];
}
