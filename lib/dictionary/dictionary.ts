import { present } from "@/lib/schema/fields";
import { uniqueColumnLists } from "@/lib/schema/keys";
import type { Column, Schema, SqlObject, Table, View } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey, type QualifiedName } from "@/lib/schema/names";
import type {
  ColumnEntry,
  Dictionary,
  DomainEntry,
  EnumEntry,
  NoteEntry,
  Section,
  TableEntry,
  ViewEntry,
} from "./entries";
import {
  checkConstraint,
  columnFacts,
  constraintsOf,
  defaultText,
  domainFacts,
  indexConstraint,
  referenceFacts,
} from "./facts";
import { Slugs } from "./slugs";

/** An entry whose lists are still being filled. */
type Open<T> = { -readonly [K in keyof T]: T[K] extends readonly (infer Item)[] ? Item[] : T[K] };
type Tables = ReadonlyMap<string, Open<TableEntry>>;
type TypeEntry = Open<EnumEntry> | Open<DomainEntry>;

const collator = new Intl.Collator("en", { numeric: true });
const byTitle = (a: { title: string }, b: { title: string }) => collator.compare(a.title, b.title);

export const titleOf = ({ schema, name }: QualifiedName) =>
  schema === undefined ? name : `${schema}.${name}`;

/** Text that is being typed can declare a name twice. The first counts. */
function byKey<Item extends QualifiedName, Made>(items: readonly Item[], make: (item: Item) => Made) {
  const made = new Map<string, Made>();
  for (const item of items) if (!made.has(nameKey(item))) made.set(nameKey(item), make(item));
  return made;
}

function named(slugs: Slugs, kind: string, title: string, note: string | undefined) {
  return { title, slug: slugs.take(`${kind} ${title}`), ...present({ note }) };
}

const UNPLACED: Section = { kind: "schema", title: "", slug: "", tables: [] };

function tableEntry(table: Table, slugs: Slugs): Open<TableEntry> {
  return {
    kind: "table",
    ...named(slugs, "", titleOf(table), table.note),
    key: nameKey(table),
    table,
    section: UNPLACED,
    columns: [],
    constraints: constraintsOf(table),
    enums: [],
    references: [],
    referencedBy: [],
    neighbours: [],
    parents: [],
    children: [],
    sqlObjects: [],
  };
}

function viewEntry(view: View, slugs: Slugs): Open<ViewEntry> {
  const notes = new Map(Object.entries(view.columnNotes ?? {}));
  const names = new Set([...(view.columns ?? []), ...notes.keys()]);
  return {
    kind: "view",
    ...named(slugs, "view", titleOf(view), view.note),
    view,
    columns: [...names].map((name) => ({ name, ...present({ note: notes.get(name) }) })),
    constraints: (view.indexes ?? []).map(indexConstraint),
    sqlObjects: [],
  };
}

function linkTables({ references }: Schema, tables: Tables): void {
  for (const reference of references) {
    const [from, to] = [tables.get(nameKey(reference.from.table)), tables.get(nameKey(reference.to.table))];
    if (!from || !to) continue;
    const link = { reference, from, to, facts: referenceFacts(reference) };
    from.references.push(link);
    to.referencedBy.push(link);
  }
  for (const entry of tables.values()) {
    entry.referencedBy.sort((a, b) => byTitle(a.from, b.from));
    const others = [...entry.references.map(({ to }) => to), ...entry.referencedBy.map(({ from }) => from)];
    entry.neighbours = [...new Set(others)].filter((other) => other !== entry);
    const { partitionOf, inherits = [] } = entry.table;
    for (const name of partitionOf ? [partitionOf.parent] : inherits) {
      const parent = tables.get(nameKey(name));
      if (!parent || parent === entry) continue;
      entry.parents.push(parent);
      parent.children.push(entry);
    }
  }
}

function describeColumns(entry: Open<TableEntry>, types: ReadonlyMap<string, TypeEntry>): void {
  const { table } = entry;
  const primary = new Set(table.primaryKey?.columns);
  const lists = uniqueColumnLists(table.uniqueKeys, table.indexes);
  const unique = new Set(lists.filter((list) => list.length === 1).flat());
  const typeOf = ({ type }: Column) =>
    types.get(nameKey(type)) ?? types.get(nameKey({ schema: type.schema ?? table.schema, name: type.name }));
  const columns = table.columns.map((column): Open<ColumnEntry> => {
    const type = typeOf(column);
    type?.usedBy.push({ table: entry, column: column.name });
    return {
      column,
      primary: primary.has(column.name),
      unique: unique.has(column.name) && !(primary.size === 1 && primary.has(column.name)),
      ...(column.default && { default: defaultText(column.default) }),
      facts: columnFacts(column),
      ...(type && (type.kind === "enum" ? { enum: type } : { domain: type })),
      targets: [],
    };
  });
  const byName = new Map(columns.map((column) => [column.column.name, column]));
  for (const { reference, to } of entry.references) {
    if (reference.cardinality === "many-to-many") continue;
    reference.from.columns.forEach((name, at) => {
      const column = reference.to.columns[at];
      if (column !== undefined) byName.get(name)?.targets.push({ table: to, column });
    });
  }
  entry.columns = columns;
  entry.enums = [...new Set(columns.flatMap((column) => column.enum ?? []))];
}

/** A table belongs to the first group that lists it, as on the canvas. */
function sectionsOf({ groups, namespaces }: Schema, tables: Tables, slugs: Slugs): Section[] {
  const place = (entry: Open<TableEntry> | undefined, section: Open<Section>) => {
    if (entry?.section !== UNPLACED) return;
    entry.section = section;
    section.tables.push(entry);
  };
  const grouped = groups.map(({ name, note, color, tables: members }) => {
    const names = { ...named(slugs, "group", name, note), ...present({ color }) };
    const section: Open<Section> = { kind: "group", ...names, tables: [] };
    for (const member of members) place(tables.get(nameKey(member)), section);
    return section;
  });
  const schemas = new Map<string, Open<Section>>();
  const sectionFor = (name: string, note?: string) =>
    schemas.get(name) ??
    schemas.set(name, { kind: "schema", ...named(slugs, "schema", name, note), tables: [] }).get(name)!;
  for (const { name, note } of namespaces) sectionFor(name, note);
  for (const entry of tables.values()) place(entry, sectionFor(entry.table.schema ?? DEFAULT_SCHEMA));
  const isDefault = ({ title }: Section) => Number(title === DEFAULT_SCHEMA);
  const rest = [...schemas.values()].sort((a, b) => isDefault(b) - isDefault(a) || byTitle(a, b));
  const sections = [...grouped, ...rest].filter(({ tables, note }) => tables.length > 0 || note);
  for (const section of sections) section.tables.sort(byTitle);
  return sections;
}

export function buildDictionary(schema: Schema): Dictionary {
  const slugs = new Slugs();
  const tables = byKey(schema.tables, (table) => tableEntry(table, slugs));
  const views = byKey(schema.views, (view) => viewEntry(view, slugs));
  const enums = byKey(schema.enums, (item): Open<EnumEntry> => {
    return {
      kind: "enum",
      ...named(slugs, "enum", titleOf(item), item.note),
      values: [...item.values],
      usedBy: [],
    };
  });
  const domains = byKey(schema.domains, (domain): Open<DomainEntry> => {
    const rules = { facts: domainFacts(domain), constraints: domain.checks.map(checkConstraint) };
    const names = named(slugs, "domain", titleOf(domain), domain.note);
    return { kind: "domain", ...names, domain, ...rules, usedBy: [] };
  });
  const stickyNotes = schema.stickyNotes.map((stickyNote): NoteEntry => {
    return { kind: "note", ...named(slugs, "note", stickyNote.name, stickyNote.text), stickyNote };
  });

  linkTables(schema, tables);
  const types = new Map<string, TypeEntry>([...domains, ...enums]);
  for (const entry of tables.values()) describeColumns(entry, types);
  const sqlObjects: SqlObject[] = [];
  for (const object of schema.sqlObjects) {
    const owner = object.table && (tables.get(nameKey(object.table)) ?? views.get(nameKey(object.table)));
    (owner?.sqlObjects ?? sqlObjects).push(object);
  }

  const sections = sectionsOf(schema, tables, slugs);
  const lists = {
    sections,
    tables: sections.flatMap((section) => section.tables),
    views: [...views.values()].sort(byTitle),
    enums: [...enums.values()].sort(byTitle),
    domains: [...domains.values()].sort(byTitle),
    stickyNotes,
  };
  const all = Object.values(lists).flat();
  const entries = new Map(all.map((entry) => [entry.slug, entry]));
  return { schema, ...lists, sequences: schema.sequences, sqlObjects, entries };
}
