import { groupNodeId, noteNodeId, tableNodeId } from "@/lib/diagram/scene-types";
import type { Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";

/** Something that has a place, and what it holds apart from its name. */
interface Placed {
  readonly id: string;
  readonly content: readonly string[];
}

export interface Rename {
  readonly from: string;
  readonly to: string;
}

/** More than this at once is a paste or an import, not typing. */
const MOST_AT_ONCE = 3;
const REMEMBERED = 5;

function onlyIn<Item extends object>(
  items: readonly Item[],
  others: readonly Item[],
  describe: (item: Item) => Placed,
) {
  if (items === others) return [];
  const same = new Set(others);
  return items.filter((item) => !same.has(item)).map(describe);
}

export const viewId = (name: string) => `view:${name}`;

function changedIn(schema: Schema, other: Schema): Placed[] {
  return [
    ...onlyIn(schema.tables, other.tables, (table) => ({
      id: tableNodeId(nameKey(table)),
      content: table.columns.map(({ name }) => name),
    })),
    ...onlyIn(schema.stickyNotes, other.stickyNotes, ({ name, text }) => ({
      id: noteNodeId(name),
      content: [text],
    })),
    ...onlyIn(schema.groups, other.groups, ({ name, tables }) => ({
      id: groupNodeId(name),
      content: tables.map(nameKey),
    })),
    ...onlyIn(schema.diagramViews, other.diagramViews, ({ name, ...listed }) => ({
      id: viewId(name),
      content: [JSON.stringify(listed)],
    })),
  ];
}

const kindOf = ({ id }: Placed) => id.slice(0, id.indexOf(":"));

function likeness(a: Placed, b: Placed): number {
  if (kindOf(a) !== kindOf(b)) return 0;
  const most = Math.max(a.content.length, b.content.length);
  const own = new Set(a.content);
  return most ? b.content.filter((part) => own.has(part)).length / most : 1;
}

/**
 * Tells renames that were typed, which arrive as one thing gone and another new, by their content.
 * What has gone is remembered for a while, since a half-typed name may be invalid or another table's.
 */
export class RenameDetector {
  private gone: Placed[] = [];

  detect(before: Schema, after: Schema): Rename[] {
    const [olds, news] = [changedIn(before, after), changedIn(after, before)];
    const [oldIds, newIds] = [new Set(olds.map(({ id }) => id)), new Set(news.map(({ id }) => id))];
    const removed = olds.filter(({ id }) => !newIds.has(id));
    const added = news.filter(({ id }) => !oldIds.has(id));
    if (removed.length > MOST_AT_ONCE || added.length > MOST_AT_ONCE) {
      this.gone = [];
      return [];
    }
    this.gone = [...removed, ...this.gone].slice(0, REMEMBERED);
    return added.flatMap((item) => {
      const source =
        this.gone.find(({ id }) => id === item.id) ??
        this.gone.find((old) => likeness(old, item) === 1) ??
        this.gone.find((old) => removed.includes(old) && likeness(old, item) > 0.5);
      this.gone = this.gone.filter((old) => old !== source);
      return source && source.id !== item.id ? [{ from: source.id, to: item.id }] : [];
    });
  }
}
