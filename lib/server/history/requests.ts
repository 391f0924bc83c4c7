import { z } from "zod";
import { RENAMING } from "../http/project-bodies";
import { Refusal } from "../refusal";
import type { PageRequest } from "./rows";

const MAX_PAGE = 200;

const { name } = RENAMING.shape;

export const NEW_VERSION = z
  .object({
    name: name.optional(),
    reason: z
      .enum(["manual", "before-import", "before-restore", "restored"], {
        error: 'must be "manual", "before-import", "before-restore" or "restored"',
      })
      .default("manual"),
    from: z.string({ error: "must be a version's id" }).optional(),
  })
  .refine(({ reason, from }) => (reason === "restored") === (from !== undefined), {
    path: ["from"],
    error: 'must be given with the reason "restored", and only then',
  });

export const VERSION_NAME = z.object({ name: name.nullable() });

const size = { error: `must be a whole number from 1 to ${MAX_PAGE}` };
const cursor = { error: 'must be a time such as the "next" of the page before' };
const PAGE = z.object({
  before: z.iso
    .datetime(cursor)
    .refine((time) => Date.parse(time) >= 0, cursor)
    .optional(),
  limit: z.coerce.number(size).int(size).min(1, size).max(MAX_PAGE, size).default(50),
  named: z.stringbool({ error: "must be true or false" }).default(false),
});

export function pageRequestOf(query: URLSearchParams): PageRequest {
  const { data, error } = PAGE.safeParse(Object.fromEntries(query));
  if (!error) return data;
  const { path, message } = error.issues[0]!;
  throw new Refusal(400, "bad-request", `"${path.join(".")}": ${message}.`);
}
