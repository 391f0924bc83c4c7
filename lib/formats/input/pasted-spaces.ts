const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u205f\u3000]/;
/** Everything else here is matched only to be passed over. */
const SQL_PART = new RegExp(
  [
    ODD_SPACE,
    /--.*|\/\*[^]*?(?:\*\/|$)/,
    /\bE'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|'[^']*'|"[^"]*"/,
    /(?<![\w$])(\$(?:[a-z_]\w*)?\$)[^]*?(?:\1|$)/,
    /\bFROM stdin;\n[^]*?(?:(?<=\n)\\\.|$)/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gi",
);

/**
 * SQL that is copied from a web page has no-break spaces between its words, which Postgres takes for part of
 * a name. Those in strings, quoted names and comments stay.
 */
export function withPlainSpaces(sql: string): string {
  if (!ODD_SPACE.test(sql)) return sql;
  return sql.replace(SQL_PART, (part) => (part.length === 1 ? " " : part));
}
