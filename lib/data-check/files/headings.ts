/** Which column a heading names. */
import type { Table } from "@/lib/schema/model";

const LOAD_PREFIX = /^(entity|membership|update):\s*/i;

/** A name without its letter case, spaces and punctuation. */
export const looseName = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, "");

/** The table that a load file's `entity:x_id` or `membership:x_id` names. */
export const tableInHeading = (heading: string) =>
  LOAD_PREFIX.test(heading) ? heading.replace(LOAD_PREFIX, "").replace(/[_ ]id$/i, "") : undefined;

export const withoutLoadPrefix = (heading: string) => heading.replace(LOAD_PREFIX, "");

/** Gives, for each cell of a header, the position of its column in the table. */
export function headingReader({ columns, primaryKey }: Table) {
  const exact = new Map(columns.map(({ name }, at) => [name, at]));
  const loose = new Map(columns.map(({ name }, at) => [looseName(name), at] as const).reverse());
  loose.delete("");
  const find = (name: string) => exact.get(name) ?? loose.get(looseName(name));
  return (headings: readonly string[]): (number | undefined)[] => {
    const found = headings.map((it) => exact.get(it) ?? find(withoutLoadPrefix(it)));
    if (/^membership:/i.test(headings[0] ?? "") && headings[1]) found[1] ??= find(`${headings[1]}_id`);
    const key = primaryKey?.columns.length === 1 ? exact.get(primaryKey.columns[0]!) : undefined;
    if (LOAD_PREFIX.test(headings[0] ?? "") && !found.includes(key)) found[0] ??= key;
    return found;
  };
}
