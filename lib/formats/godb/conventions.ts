/** GoDB's own rules, which are simpler than English: `userID` is `user_i_d`, and `Person` is `persons`. */

export const columnNameOf = (field: string) => field.replace(/(?<!^)(?=[A-Z])/g, "_").toLowerCase();

export function tableNameOf(model: string): string {
  const name = columnNameOf(model);
  if (/(?<![aeiou])y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(?:[sx]|[cs]h)$/.test(name) ? `${name}es` : `${name}s`;
}

export const SQL_TYPES = new Map([
  ["int", "integer"],
  ["string", "varchar(255)"],
  ["text", "text"],
  ["decimal", "decimal(10,2)"],
  ["float", "double precision"],
  ["bool", "boolean"],
  ["datetime", "timestamp"],
]);

export const CUID_TYPE = "varchar(30)";

/** The table setting for the fields that hold other models and make no column, with `;` between them. */
export const RELATIONS_SETTING = "godb_relations";
