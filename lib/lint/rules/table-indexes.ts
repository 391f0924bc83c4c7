/** A table's keys and indexes as one list, since an engine keeps an index for each. */
import { indexPartsOf } from "@/lib/schema/keys";
import type { Index, Key, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { remembered } from "../context";
import type { Fix, Part } from "../finding";

export interface TableIndex {
  readonly part: Part;
  readonly index: Index;
  readonly key?: Key;
  /** Such as `index "by_name"` or `unique key (a, b)`. */
  readonly label: string;
}

const labelOf = (noun: string, { name, parts }: Index) =>
  `${noun} ${name === undefined ? `(${parts.map(({ value }) => value).join(", ")})` : `"${name}"`}`;

function ofKey(key: Key, part: Part): TableIndex {
  const index = { ...key, parts: indexPartsOf(key), unique: true } as const;
  return {
    part,
    index,
    key,
    label: part.kind === "primary-key" ? "primary key" : labelOf("unique key", index),
  };
}

/** The primary key, the unique keys, and then the indexes. */
export const tableIndexes = remembered(
  ({ primaryKey, uniqueKeys, indexes }: Table): readonly TableIndex[] => [
    ...(primaryKey ? [ofKey(primaryKey, { kind: "primary-key" })] : []),
    ...uniqueKeys.map((key, at) => ofKey(key, { kind: "unique-key", at })),
    ...indexes.map((index, at) => ({
      part: { kind: "index", at } as const,
      index,
      label: labelOf("index", index),
    })),
  ],
);

export const columnsOf = ({ index }: TableIndex): string[] =>
  index.parts.flatMap(({ kind, value }) => (kind === "column" ? value : []));

/** None for the primary key. */
export function deletionOf(table: Table, part: Part): Fix[] {
  if (!("at" in part) || part.kind === "enum-value") return [];
  const kind = (
    { index: "replace-index", check: "replace-check", "unique-key": "delete-unique-key" } as const
  )[part.kind];
  return [
    {
      title: `Delete the ${part.kind.replace("-", " ")}`,
      edits: [{ kind, table: nameKey(table), at: part.at }],
    },
  ];
}
