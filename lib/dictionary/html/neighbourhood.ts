import { PALETTES, type Palette } from "@/lib/diagram/palette";
import { buildScene } from "@/lib/diagram/scene";
import { type Point, type SceneNode, tableNodeId } from "@/lib/diagram/scene-types";
import { renderSvg } from "@/lib/diagram/svg/render";
import { EMPTY_SCHEMA, type Table } from "@/lib/schema/model";
import { type Addresses, addressOf } from "../addresses";
import type { Link, TableEntry } from "../entries";
import { routesAround } from "./lanes";
import { type Content, Markup, markup } from "./markup";

const MOST_NEIGHBOURS = 12;
const MOST_LINES_EACH = 3;
const [COLUMN_GAP, ROW_GAP] = [104, 14];

export const variableOf = (token: string) => `--${token.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** The page's own colours, so that one picture serves both themes. */
const PAGE_PALETTE = Object.fromEntries(
  Object.keys(PALETTES.light).map((token) => [token, `var(${variableOf(token)})`]),
) as Palette;

/** Those that refer to it stand on the left, and those that it refers to on the right, as far as there is room. */
function sidesOf({ references, neighbours }: TableEntry): [left: TableEntry[], right: TableEntry[]] {
  const targets = new Set(references.map(({ to }) => to));
  const parents = neighbours.filter((other) => targets.has(other));
  const children = neighbours.filter((other) => !targets.has(other));
  const right = parents.slice(0, Math.max(MOST_NEIGHBOURS / 2, MOST_NEIGHBOURS - children.length));
  const left = children.slice(0, MOST_NEIGHBOURS - right.length);
  right.push(...left.splice(MOST_NEIGHBOURS / 2));
  left.push(...right.splice(MOST_NEIGHBOURS / 2));
  return [left, right];
}

function linksAmong(entry: TableEntry, shown: readonly TableEntry[]): Link[] {
  const links = new Map([entry, ...shown].map((other) => [other, [] as Link[]]));
  for (const link of new Set([...entry.references, ...entry.referencedBy]))
    links.get(link.from === entry ? link.to : link.from)?.push(link);
  return [...links.values()].flatMap((list) => list.slice(0, MOST_LINES_EACH));
}

/** A neighbour shows only the columns by which it is joined. */
function cardOf(other: TableEntry, links: readonly Link[], isCentre: boolean): Table {
  const { schema, name, color, primaryKey, columns } = other.table;
  const joining = links.flatMap(({ from, to, reference }) => [
    ...(from === other ? reference.from.columns : []),
    ...(to === other ? reference.to.columns : []),
  ]);
  const kept = columns.filter((column) => isCentre || joining.includes(column.name));
  const bare = kept.map(({ name, type, notNull }) => ({ name, type, notNull }));
  return { schema, name, color, primaryKey, columns: bare, uniqueKeys: [], indexes: [], checks: [] };
}

function stack(nodes: readonly SceneNode[], xOf: (node: SceneNode) => number): [string, Point][] {
  let y = -nodes.reduce((height, node) => height + node.height + ROW_GAP, -ROW_GAP) / 2;
  return nodes.map((node) => {
    const place = { x: xOf(node), y: Math.round(y) };
    y += node.height + ROW_GAP;
    return [node.id, place];
  });
}

/** A table between its neighbours, each of which is a link. Its size is bounded, whatever their number. */
export function neighbourhood(entry: TableEntry, addresses: Addresses): Content {
  const [left, right] = sidesOf(entry);
  const shown = [...left, ...right];
  const links = linksAmong(entry, shown);
  if (links.length === 0) return undefined;
  const tables = [entry, ...shown].map((other) => cardOf(other, links, other === entry));
  const references = links.map(({ reference }) => reference);
  const scene = buildScene({ ...EMPTY_SCHEMA, tables, references }, { detail: "keys" });

  const nodeOf = ({ key }: TableEntry) => scene.nodes.get(tableNodeId(key))!;
  const centre = nodeOf(entry);
  // In the order of the rows that they lead to, lines need not cross.
  const heights = new Map<string, number>();
  for (const { from, to } of scene.edges.values())
    if (from.node === centre.id) heights.set(to.node, from.offsets[0]!);
    else heights.set(from.node, to.offsets[0]!);
  const ordered = (side: readonly TableEntry[]) =>
    side.map(nodeOf).sort((a, b) => (heights.get(a.id) ?? 0) - (heights.get(b.id) ?? 0));
  const positions = new Map([
    ...stack(ordered(left), ({ width }) => -COLUMN_GAP - width),
    ...stack([centre], () => 0),
    ...stack(ordered(right), () => centre.width + COLUMN_GAP),
  ]);

  const hrefs = new Map(shown.map((other) => [tableNodeId(other.key), addressOf(addresses, other)]));
  const { svg } = renderSvg(scene, positions, {
    theme: PAGE_PALETTE,
    routes: routesAround(centre.id, scene, positions),
    transparent: true,
    margin: 16,
    hrefs,
  });
  const all = entry.neighbours.length;
  return markup`<figure class="neighbourhood">
    <div class="scroller" tabindex="0" role="group" aria-label="Diagram of ${entry.title} and its neighbours">
      ${new Markup(svg)}
    </div>
    ${all > shown.length && markup`<figcaption>${`${shown.length} of its ${all} neighbours are drawn. All are listed below.`}</figcaption>`}
  </figure>`;
}
