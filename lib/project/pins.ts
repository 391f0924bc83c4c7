/** A pin holds on to a table or a column by characters of its declaration that a rename leaves alone. */

/** A character's identity in the Yjs document. It goes wherever the character goes, and dies with it. */
export type CharacterId = readonly [client: number, clock: number];

/** Where a character stands at one moment. The offset is in UTF-16 units. */
export interface Place {
  readonly file: string;
  readonly offset: number;
}

/**
 * Of a table, its opening brace and the first letter of its last column's type. Of a column, the space after its
 * name and the first letter of its type.
 */
export const MARKS = ["brace", "inside", "gap", "type"] as const;

/** Of a table's columns, so many are remembered. */
export const MAX_SHAPE = 256;
/** A reference with more columns than this at its two ends goes by its name alone. */
export const MAX_PINS = 16;

export interface Pin<Mark = CharacterId> {
  readonly table: string;
  readonly column?: string;
  /** A number for each column's name. It tells a renamed table or column from another that took its place. */
  readonly shape: readonly number[];
  readonly marks: Readonly<Partial<Record<(typeof MARKS)[number], Mark>>>;
}

/** A mark that `convert` has no answer for is left out. */
export function convertPins<From, To>(
  pins: readonly Pin<From>[],
  convert: (mark: From) => To | undefined,
): Pin<To>[] {
  return pins.map((pin) => {
    const marks = MARKS.flatMap((name) => {
      const mark = pin.marks[name] && convert(pin.marks[name]);
      return mark ? [[name, mark] as const] : [];
    });
    return { ...pin, marks: Object.fromEntries(marks) };
  });
}

/** The same text for the same pins, in whatever order the database has put their fields. */
export const fingerprintOf = (pins: readonly Pin[]) =>
  JSON.stringify(
    pins.map(({ table, column, shape, marks }) => [table, column, shape, MARKS.map((name) => marks[name])]),
  );
