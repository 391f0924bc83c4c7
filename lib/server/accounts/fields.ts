/** What an account's fields may hold, whether they come from a request, a command or the provider. */
import { z } from "zod";
import { MAX_NAME_LENGTH, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "@/lib/project/account";

const MAX_EMAIL_LENGTH = 254;

const text = z.string({ error: "must be text" });
const atMost = (length: number) => `must be at most ${length} characters long`;

/** One line, with no mark that turns the text beside it around. A name of which nothing shows is empty. */
export function cleanName(name: string): string {
  const line = name
    .replace(/\p{Bidi_Control}/gu, "")
    .replace(/[\p{Cc}\p{Cs}\s]+/gu, " ")
    .trim();
  return /[^ \p{Default_Ignorable_Code_Point}]/u.test(line) ? line : "";
}

export const NAME = text
  .transform(cleanName)
  .pipe(text.min(1, "must not be empty").max(MAX_NAME_LENGTH, atMost(MAX_NAME_LENGTH)));

export const EMAIL = text
  .trim()
  .toLowerCase()
  .max(MAX_EMAIL_LENGTH, atMost(MAX_EMAIL_LENGTH))
  .pipe(z.email("must be an email address, such as ada@example.com"));

/** A password that is being tried. */
export const PASSWORD = text.max(MAX_PASSWORD_LENGTH, atMost(MAX_PASSWORD_LENGTH));

export const NEW_PASSWORD = PASSWORD.min(
  MIN_PASSWORD_LENGTH,
  `must be at least ${MIN_PASSWORD_LENGTH} characters long`,
);
