import type { TableEntry } from "./entries";
import { Slugs } from "./slugs";

/** Where an entry's page is, or without a slug the front page. Both parts come ready for a URL. */
export type Addresses = (slug?: string, anchor?: string) => string;

const anchors = new WeakMap<TableEntry, ReadonlyMap<string, string>>();

/** The id of a column's row, such as `users.email`. No slug has a dot, so it is unique even where all is one page. */
export function columnAnchor(entry: TableEntry, column: string): string | undefined {
  if (!anchors.has(entry)) {
    const slugs = new Slugs();
    const named = entry.table.columns.map(({ name }) => [name, `${entry.slug}.${slugs.take(name)}`] as const);
    anchors.set(entry, new Map(named));
  }
  return anchors.get(entry)!.get(column);
}

export const addressOf = (addresses: Addresses, { slug }: { readonly slug: string }, anchor?: string) =>
  addresses(encodeURIComponent(slug), anchor && encodeURIComponent(anchor));
