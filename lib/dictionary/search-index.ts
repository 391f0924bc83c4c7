import { type Addresses, addressOf, columnAnchor } from "./addresses";
import type { Dictionary, Entry } from "./entries";
import { wordsOf } from "./summary";

/** A tuple, since the static site holds one for every column. A column's `name` follows its `owner`'s. */
export type Searchable = readonly [href: string, kind: string, owner: string, name: string, text: string];

function textsOf(entry: Entry): (string | undefined)[] {
  switch (entry.kind) {
    case "table":
      return [
        ...entry.constraints.flatMap(({ name, note }) => [name, note]),
        ...entry.references.flatMap(({ reference }) => [reference.name, reference.note]),
      ];
    case "enum":
      return entry.values.flatMap(({ name, note }) => [name, note]);
    case "view":
      return entry.columns.flatMap(({ name, note }) => [name, note]);
    default:
      return [];
  }
}

const words = (texts: readonly (string | undefined)[]) =>
  texts.flatMap((text) => (text ? wordsOf(text) : [])).join(" · ");

export function searchIndex({ schema, entries }: Dictionary, addresses: Addresses): Searchable[] {
  const index: Searchable[] = [[addresses(), "project", "", "Overview", words([schema.note])]];
  for (const entry of entries.values()) {
    index.push([
      addressOf(addresses, entry),
      entry.kind,
      "",
      entry.title,
      words([entry.note, ...textsOf(entry)]),
    ]);
    if (entry.kind !== "table") continue;
    for (const { name, note } of entry.table.columns)
      index.push([
        addressOf(addresses, entry, columnAnchor(entry, name)),
        "column",
        entry.title,
        name,
        words([note]),
      ]);
  }
  return index;
}
