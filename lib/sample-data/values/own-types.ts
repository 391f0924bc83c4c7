/** Types that only one engine has, in the text form that it reads. */
import type { ColumnType } from "@/lib/schema/column-type";
import type { Cell } from "./cell";
import { HEX, word } from "./text";
import { dateText, DAY, PRESENT } from "./times";

type Text = (cell: Cell, type: ColumnType) => string;

const coordinates = ({ random }: Cell) =>
  [random.between(-800, 800) / 10, random.between(-800, 800) / 10] as const;
const point: Text = (cell) => `(${coordinates(cell).join(",")})`;
const corners = (cell: Cell, gap: string) => {
  const [x, y] = coordinates(cell).map(Math.round) as [number, number];
  return [
    [x, y],
    [x + 1, y],
    [x + 1, y + 1],
    [x, y],
  ].map((pair) => pair.join(gap));
};
const path =
  (count: number): Text =>
  (cell) =>
    `(${corners(cell, ",").slice(0, count).join("),(")})`;
const bytes =
  (count: number): Text =>
  ({ random }) =>
    Array.from({ length: count }, () => random.characters(HEX, 2)).join(":");
const network = ({ random }: Cell) => `10.${random.below(256)}.${random.below(256)}`;
const vector: Text = ({ random }, { args }) =>
  `[${Array.from({ length: Math.min(Number(args[0]) || 3, 16_000) }, () => random.between(1, 99) / 100).join(",")}]`;

/** Each row has a period of its own, so that no two overlap. */
const numberRange: Text = ({ row }) => `[${10 * row + 1},${10 * row + 8})`;
const period =
  (time: string): Text =>
  ({ row }) =>
    `[${[0, 1].map((end) => dateText(PRESENT + (2 * row + end - 1096) * DAY) + time).join(",")})`;
const RANGES = {
  int4: numberRange,
  int8: numberRange,
  num: numberRange,
  date: period(""),
  ts: period(" 12:00:00"),
  tstz: period(" 12:00:00+00"),
};

const OWN_TYPES = new Map<string, Text>([
  ...Object.entries<Text>({
    inet: (cell) => `${network(cell)}.${cell.random.between(1, 254)}`,
    cidr: (cell) => `${network(cell)}.0/24`,
    macaddr: bytes(6),
    macaddr8: bytes(8),
    point,
    lseg: path(2),
    line: path(2),
    box: path(2),
    path: path(3),
    polygon: path(3),
    circle: (cell, type) => `<${point(cell, type)},1>`,
    cube: point,
    tsvector: (cell) => `${word(cell)} ${word(cell)}`,
    tsquery: word,
    ltree: (cell) => `${word(cell)}.${word(cell)}`,
    lquery: word,
    jsonpath: (cell) => `$."${word(cell)}"`,
    hstore: (cell) => `label=>${word(cell)}`,
    vector,
    halfvec: vector,
    pg_lsn: ({ row }) => `0/${(row + 1).toString(16)}`,
    xid: ({ row }) => String(row + 3),
    xid8: ({ row }) => String(row + 3),
    regclass: () => "pg_class",
    regtype: () => "text",
    regconfig: () => "english",
    hierarchyid: ({ row }) => `/${row + 1}/`,
    sql_variant: word,
    inet4: (cell) => `${network(cell)}.${cell.random.between(1, 254)}`,
    inet6: ({ random }) => `2001:db8::${random.characters(HEX, 4)}:${random.characters(HEX, 4)}`,
  }),
  ...Object.entries(RANGES).flatMap(([name, range]): [string, Text][] => [
    [`${name}range`, range],
    [`${name}multirange`, (cell, type) => `{${range(cell, type)}}`],
  ]),
]);

export function ownTypeText(type: ColumnType): ((cell: Cell) => string) | undefined {
  const text = OWN_TYPES.get(type.name.toLowerCase());
  return text && ((cell) => text(cell, type));
}

/** Well-known text of the kind of shape that the type asks for. */
export function shapeText(cell: Cell, { name, args }: ColumnType): string {
  const kind = (args[0] ?? name).toUpperCase();
  const ring = corners(cell, " ");
  const [shape, body] = kind.includes("POLYGON")
    ? ["POLYGON", `((${ring.join(",")}))`]
    : kind.includes("LINESTRING")
      ? ["LINESTRING", `(${ring.slice(0, 2).join(",")})`]
      : ["POINT", `(${coordinates(cell).join(" ")}${kind.endsWith("Z") ? " 0" : ""})`];
  if (kind.includes("COLLECTION")) return `GEOMETRYCOLLECTION(${shape}${body})`;
  return kind.startsWith("MULTI") ? `MULTI${shape}(${body})` : shape + body;
}
