/** The pages that the app's Docs and the static site both show. */
import { counted } from "@/lib/schema/diagnostics";
import { ENGINE_LABELS } from "@/lib/schema/engines";
import { titleOf } from "../dictionary";
import type { ColumnPlace, Dictionary, Entry, Section } from "../entries";
import { settingFacts } from "../facts";
import { summaryOf } from "../summary";
import { type Content, type Markup, markup } from "./markup";
import { code, facts, type Linker, listing, part, sql, sqlObjects, swatch } from "./parts";
import { enumValues, tableBody, tableLead } from "./table-page";

/** With more entries than this, the contents begin folded. */
const MOST_UNFOLDED = 80;

/** The one section of a schema with no groups and no other schemas needs no name. */
const isOnly = ({ sections }: Dictionary, section: Section) =>
  sections.length === 1 && section.kind === "schema" && !section.note && !section.tables[0]?.table.schema;

const otherLists = ({ views, enums, domains }: Dictionary) =>
  Object.entries<readonly Entry[]>({ Views: views, Enums: enums, Domains: domains });

/** A partition is listed on its parent's page, unless the two are in different sections. */
const wholeTables = (section: Section) =>
  section.tables.filter(({ table, parents: [parent] }) => !table.partitionOf || parent?.section !== section);

function entryList(linker: Linker, entries: readonly Entry[]): Content {
  const rows = entries.map((entry) => {
    const values = entry.kind === "enum" ? entry.values.map(({ name }) => name).join(", ") : "";
    const size = entry.kind === "table" && counted(entry.columns.length, "column");
    return {
      cells: [
        linker.link(entry),
        summaryOf(entry.note ?? values),
        size && markup`<span class="size">${size}</span>`,
      ],
    };
  });
  return listing("named entries", ["Name", "Summary", "Size"], rows);
}

export function frontPage(linker: Linker, name: string): Markup {
  const { dictionary } = linker;
  const { schema, tables, views, enums, sections } = dictionary;
  const counts = Object.entries({ table: tables, reference: schema.references, view: views, enum: enums });
  const lead = [
    ...(schema.engine ? [ENGINE_LABELS[schema.engine]] : []),
    ...counts.flatMap(([noun, { length }]) => (length > 0 || noun === "table" ? counted(length, noun) : [])),
  ];
  const section = (item: Section) =>
    part(isOnly(dictionary, item) ? "Tables" : [swatch(item.color), linker.link(item)], [
      linker.note(item.note),
      entryList(linker, wholeTables(item)),
    ]);
  const sequences = dictionary.sequences.map(({ options, ownedBy, note, ...sequence }) => ({
    cells: [
      titleOf(sequence),
      code(options),
      ownedBy && `${titleOf(ownedBy.table)}.${ownedBy.column}`,
      linker.note(note),
    ],
  }));
  return markup`<header>
      <h1>${name}</h1>
      <p class="lead">${facts([...lead.map((label) => ({ label })), ...settingFacts(schema.settings)])}</p>
    </header>
    ${linker.note(schema.note, 2)}
    ${sections.map(section)}
    ${otherLists(dictionary).map(([heading, entries]) => part(heading, entryList(linker, entries)))}
    ${part("Notes", entryList(linker, dictionary.stickyNotes))}
    ${part("Sequences", listing("named", ["Name", "Options", "Owned by", "Note"], sequences))}
    ${part("Functions and other SQL", sqlObjects(dictionary.sqlObjects))}`;
}

const usedBy = (linker: Linker, places: readonly ColumnPlace[]) =>
  part(
    "Used by",
    places.length > 0 &&
      markup`<ul class="places">${places.map((place) => markup`<li>${linker.columnLink(place)}</li>`)}</ul>`,
  );

/** What stands under the title, and what follows the note. */
function partsOf(linker: Linker, entry: Entry): [lead: Content, body: Content] {
  const count = ({ length }: readonly unknown[], noun: string) => facts([{ label: counted(length, noun) }]);
  switch (entry.kind) {
    case "table":
      return [tableLead(linker, entry), tableBody(linker, entry)];
    case "group":
    case "schema": {
      const group = linker.dictionary.schema.groups.find(
        ({ name }) => entry.kind === "group" && name === entry.title,
      );
      const lead = [count(entry.tables, "table"), facts(settingFacts(group?.settings))];
      return [lead, part("Tables", entryList(linker, wholeTables(entry)))];
    }
    case "enum":
      return [
        count(entry.values, "value"),
        [part("Values", enumValues(linker, entry.values)), usedBy(linker, entry.usedBy)],
      ];
    case "domain":
      return [
        facts(entry.facts),
        [part("Checks", linker.constraints(entry.constraints)), usedBy(linker, entry.usedBy)],
      ];
    case "view": {
      const { materialized, options, query } = entry.view;
      const columns = entry.columns.map(({ name, note }) => ({ cells: [name, linker.note(note)] }));
      const body = [
        part("Columns", listing("named", ["Name", "Note"], columns)),
        part("Query", sql(query)),
        part("Indexes", linker.constraints(entry.constraints)),
        part("Triggers, policies and rules", sqlObjects(entry.sqlObjects)),
      ];
      return [[materialized && facts([{ label: "materialized" }]), code(options)], body];
    }
    case "note":
      return [facts(settingFacts(entry.stickyNote.settings)), undefined];
  }
}

export function entryPage(linker: Linker, name: string, entry: Entry): Markup {
  const [lead, body] = partsOf(linker, entry);
  const section = entry.kind === "table" && !isOnly(linker.dictionary, entry.section) && entry.section;
  const color = entry.kind === "table" ? entry.table.color : entry.kind === "group" ? entry.color : undefined;
  return markup`<header>
      <p class="crumbs"><a href="${linker.addresses()}">${name}</a>${section && [" / ", linker.link(section)]}</p>
      <h1>${swatch(color)}${entry.title}</h1>
      <p class="lead"><span class="tag kind">${entry.kind}</span> ${lead}</p>
    </header>
    ${linker.note(entry.note, 2)}
    ${body}`;
}

/** The list of all pages, for beside any of them. */
export function contents(linker: Linker): Markup {
  const { dictionary } = linker;
  const isOpen = dictionary.entries.size <= MOST_UNFOLDED;
  const list = (heading: Content, entries: readonly Entry[], open = isOpen) =>
    entries.length > 0 &&
    markup`<details${open && markup` open`}>
      <summary><span>${heading}</span><small>${String(entries.length)}</small></summary>
      <ul>${entries.map((entry) => markup`<li>${linker.link(entry)}</li>`)}</ul>
    </details>`;
  const section = (item: Section) =>
    isOnly(dictionary, item)
      ? list("Tables", wholeTables(item), true)
      : list([swatch(item.color), item.title], wholeTables(item));
  return markup`<a href="${linker.addresses()}">Overview</a>
    ${list("Notes", dictionary.stickyNotes)}
    ${dictionary.sections.map(section)}
    ${otherLists(dictionary).map(([heading, entries]) => list(heading, entries))}`;
}
