/** What a diagram has besides its schema: places, subject areas and notes. */
import { boundsOf } from "@/lib/diagram/geometry";
import { buildScene } from "@/lib/diagram/scene";
import { noteNodeId, tableNodeId, type Box, type Positions, type Size } from "@/lib/diagram/scene-types";
import type { Schema, StickyNote, Table, TableGroup } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import { encloses, NOTE_COLOR, noteSize, respaced, SWITCHES, TABLE_COLOR, tableSize } from "../cards";

const GAP = 40;
const BETWEEN_FILES = 400;
/** Beyond this a coordinate is damage, and the canvas could not show it. */
const FARTHEST = 1e7;

export function lookOf(node: DataNode, usualColor: string): Pick<Table, "color" | "settings"> {
  const color = /^#(?:[0-9a-f]{6}|[0-9a-f]{3}$)/.exec(node.get("color").text()?.toLowerCase() ?? "")?.[0];
  const on = SWITCHES.filter((it) => node.get(it).content === "true");
  return {
    color: color === usualColor ? undefined : color,
    settings: on.length > 0 ? Object.fromEntries(on.map((it) => [`drawdb_${it}`, "true"])) : undefined,
  };
}

function boxOf(node: DataNode, size: Size): Box | undefined {
  const number = (key: string, otherwise = NaN) =>
    node.get(key).isEmpty ? otherwise : Math.round(Number(node.get(key).content));
  const box = {
    x: number("x"),
    y: number("y"),
    width: number("width", size.width),
    height: number("height", size.height),
  };
  return Object.values(box).every((it) => Math.abs(it) < FARTHEST) ? box : undefined;
}

export class Canvas {
  readonly groups = new Map<string, TableGroup>();
  readonly notes = new Map<string, StickyNote>();
  readonly #finished = new Map<string, Box>();
  #cards: { id: string; box: Box; table?: string }[] = [];
  #areas: { name: string; box: Box }[] = [];

  addTable(node: DataNode, table: Table): void {
    const box = boxOf(node, tableSize(table));
    if (box) this.#cards.push({ id: tableNodeId(nameKey(table)), box, table: table.name });
  }

  addNote(node: DataNode): void {
    const name = freeName(node.get("title").text()?.trim() || "note", (it) => this.notes.has(it));
    const text = node.get("content").text() ?? "";
    this.notes.set(name, { name, text, ...lookOf(node, NOTE_COLOR) });
    const box = boxOf(node, noteSize(text));
    if (box) this.#cards.push({ id: noteNodeId(name), box });
  }

  addArea(node: DataNode): void {
    const name = freeName(node.get("name").text()?.trim() || "area", (it) => this.groups.has(it));
    this.groups.set(name, { name, tables: [], ...lookOf(node, TABLE_COLOR) });
    const box = boxOf(node, { width: 0, height: 0 });
    if (box) this.#areas.push({ name, box });
  }

  /** Gives each table to the smallest area around it, and returns the areas that lose a table by that. */
  finishFile(): string[] {
    const areas = this.#areas.sort((a, b) => a.box.width * a.box.height - b.box.width * b.box.height);
    const grouped = new Set<string>();
    const outer = areas.filter(({ name, box }) => {
      const inside = this.#cards.flatMap((it) =>
        it.table !== undefined && encloses(box, it.box) ? it.table : [],
      );
      const own = inside.filter((it) => !grouped.has(it) && grouped.add(it));
      this.groups.set(name, { ...this.groups.get(name)!, tables: own.map((it) => ({ name: it })) });
      return own.length < inside.length;
    });

    // Programs that write drawDB files often put every table on one spot.
    const spots = new Set(this.#cards.map(({ box }) => `${box.x} ${box.y}`));
    if (spots.size * 2 > this.#cards.length) {
      const [earlier, own] = [
        boundsOf(this.#finished.values()),
        boundsOf(this.#cards.map(({ box }) => box))!,
      ];
      const shift = earlier ? earlier.x + earlier.width + BETWEEN_FILES - own.x : 0;
      for (const { id, box } of this.#cards) this.#finished.set(id, { ...box, x: box.x + shift });
    }
    [this.#cards, this.#areas] = [[], []];
    return outer.map(({ name }) => name);
  }

  positionsIn(schema: Schema): Positions | undefined {
    if (this.#finished.size === 0) return undefined;
    const cards = [...buildScene(schema, {}).nodes.values()].flatMap(({ id, width, height }) => {
      const was = this.#finished.get(id);
      return was ? { ...was, id, width, height, was } : [];
    });
    return respaced(cards, GAP);
  }
}
