import { lex } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { is, replaceRanges } from "@/lib/engines/sql/tokens";
import { words } from "@/lib/engines/sql/words";
import { RESERVED } from "../quote";

/** Those that only MariaDB or some releases reserve, and a few that only an expression gives a meaning to. */
const OTHER_KEYWORDS = words(`
  conversion current_role delete_domain_id do_domain_ids end escape ignore_domain_ids manual
  master_demote_to_replica master_demote_to_slave offset page_checksum parallel parse_vcol_expr portion
  ref_system_id returning sql_buffer_result sql_cache sql_no_cache stats_auto_recalc stats_persistent
  stats_sample_pages to_date unknown vector`);

/** DBML has its expressions between backticks, so the names in one lose theirs where they can do without. */
export function withBareNames(sql: string): string {
  if (!sql.includes("`")) return sql;
  const tokens = lex(sql, lexisOf("mysql"));
  const names = tokens.filter(
    ({ start, end, text }, at) =>
      sql[start] === "`" &&
      /^[a-z]\w*$/i.test(text) &&
      ![RESERVED, OTHER_KEYWORDS].some((keywords) => keywords.has(text.toLowerCase())) &&
      !is(tokens[at + 1], "(") &&
      !/[\w$'"`]/.test((sql[start - 1] ?? "") + (sql[end] ?? "")),
  );
  return replaceRanges(sql, names);
}
