/** The markers of goose, sql-migrate, dbmate, node-pg-migrate, Play, MyBatis and tern. */
const DOWN =
  /^[ \t]*(?:--[ \t]*(?:\+(?:goose|migrate)[ \t]+down\b|migrate:down\b|down migration[ \t]*$|\/\/[ \t]*@undo\b)|(?:--|# -+)[ \t]*!downs\b|---- create above \/ drop below ----)/im;
const UP =
  /^[ \t]*(?:--[ \t]*(?:\+(?:goose|migrate)[ \t]+up\b|migrate:up\b|up migration[ \t]*$)|(?:--|# -+)[ \t]*!ups\b)/i;

/** Empties the lines of a migration that undo it, so that every other line keeps its number. */
export function withoutDownSections(sql: string): string {
  if (!DOWN.test(sql)) return sql;
  let isDown = false;
  return sql
    .split("\n")
    .map((line) => {
      const isUpMarker = UP.test(line);
      isDown = !isUpMarker && (isDown || DOWN.test(line));
      return isDown || isUpMarker ? "" : line;
    })
    .join("\n");
}
