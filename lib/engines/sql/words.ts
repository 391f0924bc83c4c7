/** The words of a list that is written with white space between them. */
export const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** A table of `{ value: "key key…" }`, turned round. */
export function byWord<Value extends string>(
  table: Readonly<Partial<Record<Value, string>>>,
): Map<string, Value> {
  return new Map(
    (Object.entries(table) as [Value, string][]).flatMap(([value, keys]) =>
      [...words(keys)].map((key) => [key, value] as const),
    ),
  );
}

/** The parts that are there, with a space between them. */
export const joined = (...parts: readonly (string | false | undefined)[]) => parts.filter(Boolean).join(" ");

let listFormat: Intl.ListFormat | undefined;
export const listed = (items: Iterable<string>) =>
  (listFormat ??= new Intl.ListFormat("en-GB")).format(items);
