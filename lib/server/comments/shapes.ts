/** What the routes and archives may hold. */
import { z } from "zod";
import { MARKS, MAX_PINS, MAX_SHAPE } from "@/lib/project/pins";
import { MAX_COMMENT_LENGTH, MAX_THREADS } from "@/lib/project/threads";

const MAX_KEY_LENGTH = 4000;
/** Postgres refuses a NUL, and half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Cs}]/gu;

export const figure = (count: number) => count.toLocaleString("en");

const text = z.string({ error: "must be text" });
const count = z.int().nonnegative();

export const storableText = (limit: number) =>
  text
    .max(limit, `must be at most ${figure(limit)} characters long`)
    .transform((value) => value.replace(UNSTORABLE, "\uFFFD"));

const key = storableText(MAX_KEY_LENGTH);

export const BODY = storableText(MAX_COMMENT_LENGTH).refine(
  (value) => value.trim() !== "",
  "must not be empty",
);

export const ELEMENT = z.discriminatedUnion(
  "kind",
  [
    z.object({ kind: z.literal("table"), key }),
    z.object({ kind: z.literal("column"), table: key, key }),
    z.object({ kind: z.literal("reference"), key }),
  ],
  { error: 'must name a table, column or reference, as { "kind": "table", "key": "users" } does' },
);

export const pinsOf = <Mark>(mark: z.ZodType<Mark>) =>
  z
    .array(
      z.object({
        table: key,
        column: key.optional(),
        shape: z.array(count.max(0xffff)).max(MAX_SHAPE),
        marks: z.partialRecord(z.enum(MARKS), mark),
      }),
    )
    .max(MAX_PINS);

const PINS = pinsOf(z.tuple([count, count]));

export const NEW_THREAD = z.object({ element: ELEMENT, body: BODY, pins: PINS.optional() });
export const COMMENT = z.object({ body: BODY });
export const RESOLUTION = z.object({ resolved: z.boolean({ error: "must be true or false" }) });
export const REPAIRS = z.object({
  threads: z
    .array(z.object({ id: text, element: ELEMENT, pins: PINS }), { error: "must be a list" })
    .max(MAX_THREADS, `must hold at most ${figure(MAX_THREADS)} threads`),
});
