import { z } from "zod";

const MAX_NAME_LENGTH = 200;
const MAX_FILES = 1000;

const text = z.string({ error: "must be text" });

/** Line breaks, tabs and other control characters become spaces. */
const name = text
  .transform((value) => value.replace(/[\p{Cc}\p{Cs}]+/gu, " ").trim())
  .refine((value) => value !== "", "must not be empty")
  .refine((value) => value.length <= MAX_NAME_LENGTH, `must be at most ${MAX_NAME_LENGTH} characters long`);

const fileName = name
  .transform((value) => `${value.replace(/\.dbml$/i, "")}.dbml`)
  .refine((value) => value !== "main.dbml", 'is the main file\'s name, and its text goes in "dbml"');

const files = z
  .array(z.object({ name: fileName, dbml: text }))
  .max(MAX_FILES, `must hold at most ${MAX_FILES} files`)
  .refine((all) => new Set(all.map((file) => file.name)).size === all.length, "must not hold a name twice");

const coordinate = z.number({ error: "must be a number" });

/** Pairs of a node's id and its top left corner, as a conversion's reply has them. */
export const POSITIONS = z.array(z.tuple([text, z.object({ x: coordinate, y: coordinate })]));

export const NEW_PROJECT = z.object({
  name: name.default("Untitled"),
  dbml: text.default(""),
  files: files.default([]),
  positions: POSITIONS.default([]),
});
export const RENAMING = z.object({ name });
export const COPY = z.object({ name: name.optional() });

export function nameOfCopy(original: string): string {
  const suffix = " (copy)";
  return original.slice(0, MAX_NAME_LENGTH - suffix.length).replace(/\p{Cs}$/u, "") + suffix;
}
