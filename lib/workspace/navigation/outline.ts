import type { ElementId } from "@/lib/schema/elements";
import type { Schema, Table } from "@/lib/schema/model";
import { DEFAULT_SCHEMA, nameKey } from "@/lib/schema/names";

export type OutlineRow =
  | { readonly id: string; readonly heading: string; readonly count: number; readonly color?: string }
  | {
      readonly id: string;
      readonly element: ElementId & { key: string };
      readonly label: string;
      readonly color?: string;
    };

export interface OutlineOptions {
  readonly by: "schema" | "group";
  readonly filter: string;
  /** Ids of headings. */
  readonly closed: ReadonlySet<string>;
}

const collator = new Intl.Collator("en", { numeric: true });

interface Section {
  readonly heading: string;
  readonly id: string;
  readonly color?: string;
  readonly items: Extract<OutlineRow, { label: string }>[];
}

function tableSections(schema: Schema, by: OutlineOptions["by"]): Section[] {
  const groups = new Map(
    schema.groups.flatMap((group) => group.tables.map((table) => [nameKey(table), group])),
  );
  const sections = new Map<string, Section>();
  const sectionOf = (table: Table): Omit<Section, "items"> => {
    if (by === "schema")
      return { id: `schema:${table.schema ?? ""}`, heading: table.schema ?? DEFAULT_SCHEMA };
    const group = groups.get(nameKey(table));
    return group
      ? { id: `group:${group.name}`, heading: group.name, color: group.color }
      : { id: "ungrouped", heading: "No group" };
  };
  for (const table of schema.tables) {
    const [key, section] = [nameKey(table), sectionOf(table)];
    if (!sections.has(section.id)) sections.set(section.id, { ...section, items: [] });
    const label = by === "schema" ? table.name : key;
    sections
      .get(section.id)!
      .items.push({ id: `table:${key}`, element: { kind: "table", key }, label, color: table.color });
  }
  const isLast = ({ id }: Section) => Number(id === "ungrouped");
  return [...sections.values()].sort(
    (a, b) => isLast(a) - isLast(b) || collator.compare(a.heading, b.heading),
  );
}

/** The outline as a flat list, of which only a window is drawn. */
export function outlineRows(schema: Schema, { by, filter, closed }: OutlineOptions): OutlineRow[] {
  const items = (kind: "enum" | "note", keys: string[]) =>
    keys.map((key) => ({ id: `${kind}:${key}`, element: { kind, key }, label: key }));
  const sections: Section[] = [
    ...tableSections(schema, by),
    { id: "enums", heading: "Enums", items: items("enum", schema.enums.map(nameKey)) },
    {
      id: "notes",
      heading: "Sticky notes",
      items: items(
        "note",
        schema.stickyNotes.map(({ name }) => name),
      ),
    },
  ];
  const wanted = filter.trim().toLowerCase();
  return sections.flatMap(({ items: all, ...heading }) => {
    const shown = all.filter(({ element }) => element.key.toLowerCase().includes(wanted));
    if (!shown.length) return [];
    const isClosed = !wanted && closed.has(heading.id);
    return [
      { ...heading, count: shown.length },
      ...(isClosed ? [] : shown.sort((a, b) => collator.compare(a.label, b.label))),
    ];
  });
}
