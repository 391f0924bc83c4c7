import { z } from "zod";
import { PROVIDER_ID, sameSitePath } from "@/lib/project/account";
import { EMAIL, NAME, NEW_PASSWORD, PASSWORD } from "./fields";

/** It travels in a cookie, which holds 4 kB. */
const MAX_RETURN_PATH_LENGTH = 500;

export const SIGN_UP = z.object({ email: EMAIL, name: NAME, password: NEW_PASSWORD });
export const SIGN_IN = z.object({ email: EMAIL, password: PASSWORD });
export const PASSWORD_CHANGE = z.object({ currentPassword: PASSWORD, newPassword: NEW_PASSWORD });
export const PROFILE = z.object({ name: NAME });

export const PROVIDER_CHOICE = z.object({ provider: z.literal(PROVIDER_ID, `must be "${PROVIDER_ID}"`) });
export const PROVIDER_SIGN_IN = PROVIDER_CHOICE.extend({
  callbackURL: z.string().transform(sameSitePath).pipe(z.string().max(MAX_RETURN_PATH_LENGTH)).catch("/"),
});

export const NEW_TOKEN = z.object({
  name: NAME,
  expiresAt: z.iso
    .datetime({ offset: true, error: "must be a time such as 2030-01-31T12:00:00Z" })
    .transform((text) => new Date(text))
    .refine((time) => +time > Date.now(), "must be in the future")
    .nullish(),
});
