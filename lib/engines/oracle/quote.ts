import { foldedName, plainString, type Quoting } from "../sql/quoting";
import { words } from "../sql/words";

/** Those of the SQL Language Reference, and a few that would be read as syntax where a column can stand. */
export const RESERVED =
  words(`access add all alter and any as asc audit between by case char check cluster column column_value
  comment compress connect constraint create current date decimal default delete desc distinct drop else exclusive
  exists false file float for foreign from grant group having identified immediate in increment index initial insert
  integer intersect into is level like lock long maxextents minus mlslabel mode modify nested_table_id noaudit
  nocompress not nowait null number of offline on online option or order pctfree primary prior public raw rename resource
  revoke row rowid rownum rows select session set share size smallint start successful synonym sysdate table then to
  trigger true uid union unique update user validate values varchar varchar2 view whenever where with`);

/** A letter that has no capital means the same in quotes, and so gets them. */
export const isBareName = (name: string) =>
  /^[\p{Lu}\p{Ll}][\p{Lu}\p{Ll}\d_$#]*$/u.test(name) && !RESERVED.has(name.toLowerCase());

export const oracleQuoting: Quoting = { name: foldedName(isBareName), string: plainString };
