import { referenceKey } from "@/lib/schema/elements";
import { lists, tablesInView } from "@/lib/schema/diagram-view";
import type { DiagramView, Reference, Schema, Table } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { sameItems } from "@/lib/schema/same-items";
import { edgeEnd, keptEdge, marksOf } from "./scene-edges";
import { collapsedNode, noteNode, tableNode } from "./scene-nodes";
import {
  type EdgeEnd,
  type Frame,
  groupNodeId,
  noteNodeId,
  type Scene,
  type SceneEdge,
  type SceneNode,
  type SceneOptions,
  tableNodeId,
} from "./scene-types";

/** What is known of a table while its scene is built. */
interface Entry {
  readonly key: string;
  readonly id: string;
  readonly table: Table;
  readonly foreign: string[];
  readonly referenced: string[];
  partitions: number;
  parent?: Entry;
  /** The table that stands for this one, where this is a folded partition. */
  foldedInto?: Entry;
  shown: boolean;
  grouped: boolean;
  /** Its own node, or that of its collapsed group. */
  node?: SceneNode;
}

type Entries = ReadonlyMap<string, Entry>;

/** Most of a schema keeps its identity from one keystroke to the next, and so need not be spelled again. */
function remembered<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const values = new WeakMap<K, V>();
  return (key) => values.get(key) ?? values.set(key, compute(key)).get(key)!;
}

const idsOfTable = remembered((table: Table) => ({ key: nameKey(table), id: tableNodeId(nameKey(table)) }));
const idsOfReference = remembered((reference: Reference) => ({
  id: referenceKey(reference),
  from: nameKey(reference.from.table),
  to: nameKey(reference.to.table),
}));

function entriesOf(schema: Schema, view: DiagramView | undefined, { only, unfolded }: SceneOptions): Entries {
  const entries = new Map<string, Entry>();
  const inView = view && new Set(tablesInView(schema, view));
  const chosenGroups = schema.groups.filter(({ name }) => only?.has(groupNodeId(name)));
  const inChosenGroups = new Set(chosenGroups.flatMap(({ tables }) => tables.map(nameKey)));
  for (const table of schema.tables) {
    const { key, id } = idsOfTable(table);
    const entry: Entry = {
      key,
      id,
      table,
      foreign: [],
      referenced: [],
      partitions: 0,
      shown: true,
      grouped: false,
    };
    entry.shown = inView?.has(key) !== false && (!only || only.has(id) || inChosenGroups.has(key));
    if (!entries.has(key)) entries.set(key, entry);
  }
  const partitions: Entry[] = [];
  for (const entry of entries.values()) {
    const parent = entry.table.partitionOf && entries.get(nameKey(entry.table.partitionOf.parent));
    // Text that is being typed can make a table a partition of itself, directly or not.
    if (!parent || parent === entry || ancestorsOf(parent).includes(entry)) continue;
    entry.parent = parent;
    parent.partitions++;
    partitions.push(entry);
  }
  for (const entry of partitions)
    entry.foldedInto = ancestorsOf(entry).findLast(({ shown, key }) => shown && !unfolded?.has(key));
  for (const entry of partitions) if (entry.foldedInto) entry.shown = false;
  return entries;
}

function ancestorsOf(entry: Entry): Entry[] {
  const ancestors: Entry[] = [];
  for (let parent = entry.parent; parent; parent = parent.parent) ancestors.push(parent);
  return ancestors;
}

interface Link {
  readonly id: string;
  readonly reference: Reference;
  readonly from: Entry;
  readonly to: Entry;
}

/** The references between the tables that stand for their ends. It also tells each table of its key columns. */
function linksOf(schema: Schema, entries: Entries): Link[] {
  const links: Link[] = [];
  const folded = new Map<string, Link>();
  for (const reference of schema.references) {
    const ids = idsOfReference(reference);
    const [holder, target] = [entries.get(ids.from), entries.get(ids.to)];
    if (!holder || !target) continue;
    const link = {
      id: ids.id,
      reference,
      from: holder.foldedInto ?? holder,
      to: target.foldedInto ?? target,
    };
    addNew(
      reference.cardinality === "many-to-many" ? link.from.referenced : link.from.foreign,
      reference.from.columns,
    );
    addNew(link.to.referenced, reference.to.columns);
    if (link.from === holder && link.to === target) links.push(link);
    else {
      const at = (table: QualifiedName, end: "from" | "to") => ({ table, columns: reference[end].columns });
      const key = referenceKey({ from: at(link.from.table, "from"), to: at(link.to.table, "to") });
      if (!folded.has(key)) folded.set(key, link);
    }
  }
  if (folded.size > 0) for (const { id } of links) folded.delete(id);
  return links.concat([...folded.values()]);
}

function addNew(names: string[], more: readonly string[]): void {
  for (const name of more) if (!names.includes(name)) names.push(name);
}

/** A table belongs to the first group that lists it. Members of a collapsed group get the group's node. */
function framesOf(
  schema: Schema,
  entries: Entries,
  { collapsed }: SceneOptions,
  previous?: Scene,
): readonly Frame[] {
  const before = new Map(previous?.frames.map((frame) => [frame.id, frame]));
  const frames = new Map<string, Frame>();
  for (const group of schema.groups) {
    const id = groupNodeId(group.name);
    if (frames.has(id)) continue;
    const claimed: Entry[] = [];
    for (const name of group.tables) {
      const entry = entries.get(nameKey(name));
      if (!entry?.shown || entry.grouped) continue;
      entry.grouped = true;
      claimed.push(entry);
    }
    if (claimed.length === 0) continue;
    const members = claimed.map((entry) => entry.id);
    const isSame = (old: Pick<Frame, "group" | "members">) =>
      old.group === group && sameItems(old.members, members);
    if (collapsed?.has(group.name)) {
      const old = previous?.nodes.get(id);
      const node = old?.kind === "group" && isSame(old) ? old : collapsedNode(group, members);
      for (const entry of claimed) entry.node = node;
    } else {
      const old = before.get(id);
      frames.set(id, old && isSame(old) ? old : { id, group, members });
    }
  }
  const list = [...frames.values()];
  return previous && sameItems(previous.frames, list) ? previous.frames : list;
}

function edgesOf(links: readonly Link[], entries: Entries, previous?: Scene): Map<string, SceneEdge> {
  const edges = new Map<string, SceneEdge>();
  const merged = new Set<string>();
  const isAsBefore = (node: SceneNode, end: EdgeEnd) =>
    node.kind === "table" && previous?.nodes.get(end.node) === node;
  const add = (edge: SceneEdge, from: SceneNode, to: SceneNode) => {
    if (from.kind === "group" || to.kind === "group") {
      const ends = JSON.stringify([from.id, edge.from.offsets, to.id, edge.to.offsets]);
      if (from === to || merged.has(ends)) return;
      merged.add(ends);
    }
    edges.set(edge.id, keptEdge(edge, previous?.edges.get(edge.id)));
  };
  for (const { id, reference, from, to } of links) {
    if (!from.node || !to.node) continue;
    const old = previous?.edges.get(id);
    if (old?.reference === reference && isAsBefore(from.node, old.from) && isAsBefore(to.node, old.to)) {
      edges.set(id, old);
      continue;
    }
    const [fromMark, toMark] = marksOf(reference, from.table);
    const edge = {
      id,
      reference,
      from: edgeEnd(from.node, reference.from.columns, fromMark),
      to: edgeEnd(to.node, reference.to.columns, toMark),
      dashed: reference.inactive === true,
    };
    add(edge, from.node, to.node);
  }
  for (const { key, node, parent } of entries.values()) {
    if (!node || !parent?.node) continue;
    const [from, to] = [edgeEnd(node, [], "none"), edgeEnd(parent.node, [], "none")];
    add({ id: `partition:${key}`, from, to, dashed: true }, node, parent.node);
  }
  return edges;
}

/** Nodes, edges and frames that did not change are the same objects as in `previous`. */
export function buildScene(schema: Schema, options: SceneOptions, previous?: Scene): Scene {
  const view = schema.diagramViews.find(({ name }) => name === options.view);
  const entries = entriesOf(schema, view, options);
  const links = linksOf(schema, entries);
  const frames = framesOf(schema, entries, options, previous);
  const nodes = new Map<string, SceneNode>();
  for (const entry of entries.values()) {
    if (!entry.shown) continue;
    const { key, id, table, partitions, foreign, referenced } = entry;
    const old = previous?.nodes.get(id);
    const context = { detail: options.detail ?? "all", partitions, foreign, referenced };
    entry.node ??= tableNode(key, table, context, old?.kind === "table" ? old : undefined);
    nodes.set(entry.node.id, entry.node);
  }
  for (const note of schema.stickyNotes) {
    const id = noteNodeId(note.name);
    if ((view && !lists(view.stickyNotes, note.name)) || options.only?.has(id) === false) continue;
    const old = previous?.nodes.get(id);
    nodes.set(id, old?.kind === "note" && old.note === note ? old : noteNode(note));
  }
  return { nodes, edges: edgesOf(links, entries, previous), frames };
}
