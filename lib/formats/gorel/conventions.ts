import { camelCase, plural, singular, wordsOf } from "../orm/names";

export const SQL_TYPES = new Map([
  ["int", "integer"],
  ["boolean", "boolean"],
  ["float", "double precision"],
  ["string", "text"],
  ["dateTime", "timestamptz"],
]);

/** A reference's settings for the names of its two properties, where they are not the usual ones. */
export const FIELD_SETTING = "gorel_field";
export const BACK_SETTING = "gorel_back_field";

/** `authorId` gives `author`, and any other column its target's name. */
export function usualField(column: string, target: string): string {
  const words = wordsOf(column);
  return camelCase(
    words.length > 1 && words.at(-1) === "id" ? words.slice(0, -1) : singular(wordsOf(target)),
  );
}

export function usualBackField(model: string, isList: boolean): string {
  const words = singular(wordsOf(model));
  return camelCase(isList ? plural(words) : words);
}
