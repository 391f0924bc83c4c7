import { escapedString, foldedName, type Quoting } from "../sql/quoting";
import { words } from "../sql/words";

/** Not those that only SHOW reserves, such as `account`: in quotes it would no longer be the name that a view reads. */
export const RESERVED =
  words(`all alter and any as asof between by case cast check column connect constraint create cross
  current current_date current_time current_timestamp current_user delete distinct drop else exists false following for
  foreign from full grant group having ilike in increment inner insert intersect into is join lateral left like
  localtime localtimestamp match_condition minus natural not null of on or order primary qualify regexp revoke right
  rlike row rows sample select set some start table tablesample then to trigger true try_cast union unique update using
  values when whenever where window with`);

export const isBareName = (name: string) => /^[a-z_][\w$]*$/i.test(name) && !RESERVED.has(name.toLowerCase());

export const snowflakeQuoting: Quoting = { name: foldedName(isBareName), string: escapedString };
