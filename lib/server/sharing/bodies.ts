import { z } from "zod";
import { LINK_ROLES } from "@/lib/project/protocol";
import { MAX_LINK_PASSWORD_LENGTH } from "@/lib/project/sharing";

const role = z.enum(LINK_ROLES, { error: `must be one of ${LINK_ROLES.join(", ")}` });

const password = z
  .string({ error: "must be text" })
  .min(1, "must not be empty")
  .max(MAX_LINK_PASSWORD_LENGTH, `must be at most ${MAX_LINK_PASSWORD_LENGTH} characters long`);

const expiresAt = z.iso
  .datetime({ offset: true, error: "must be a time with its zone, such as 2040-01-31T18:00:00Z" })
  .transform((time) => new Date(time))
  .refine((time) => +time > Date.now(), "must be in the future")
  .refine((time) => time.getUTCFullYear() <= 9999, "must be before the year 10000");

export const NEW_LINK = z.object({ role, expiresAt: expiresAt.nullish(), password: password.nullish() });
export const UNLOCKING = z.object({ password });
export const NEW_ROLE = z.object({ role });
export const NEW_OWNER = z.object({ userId: z.string({ error: "must be the id of a member" }) });
