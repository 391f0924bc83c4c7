import { inQuotes, plainString, type Quoting } from "../sql/quoting";
import { words } from "../sql/words";

export const RESERVED = words(`
  add all alter and any as asc authorization backup begin between break browse bulk by cascade case check
  checkpoint close clustered coalesce collate column commit compute constraint contains containstable continue
  convert create cross current current_date current_time current_timestamp current_user cursor database dbcc
  deallocate declare default delete deny desc distinct distributed double drop else end errlvl escape except
  exec execute exists exit external fetch file fillfactor for foreign freetext freetexttable from full
  function goto grant group having holdlock identity identity_insert identitycol if in index inner insert
  intersect into is join key kill left like lineno merge national nocheck nonclustered not null nullif of off
  offsets on open opendatasource openquery openrowset openxml option or order outer over percent pivot plan
  primary print proc procedure public raiserror read readtext reconfigure references replication restore
  restrict return revert revoke right rollback rowcount rowguidcol rule save schema select
  semantickeyphrasetable semanticsimilaritydetailstable semanticsimilaritytable session_user set setuser
  shutdown some statistics system_user table tablesample textsize then to top tran transaction trigger
  truncate try_convert tsequal union unique unpivot update updatetext use user values varying view waitfor
  when where while with writetext`);

/** What clients act on even inside a string: a variable, a line that ends the batch, and a line with a command. */
const FOR_THE_CLIENT =
  /\$(?=\()|\n[ \t]*(?:g(?=o[ \t\d;]*(?:--|\/\*|\r?\n))|:(?=[a-z!])|!(?=!)|[eq](?=(?:xit|uit)[ \t]*[(\r\n]))/gi;

/** T-SQL drops a backslash and the line end after it. That breaks up such text, and is undone by doubling both. */
const guarded = (text: string) => text.replace(/\\(\r?\n)/g, "\\\\\n$1").replace(FOR_THE_CLIENT, "$&\\\n");

export const mssqlQuoting: Quoting = {
  name: (name) => inQuotes(name, "[", "]"),
  string: (text) => `N${plainString(guarded(text))}`,
};
