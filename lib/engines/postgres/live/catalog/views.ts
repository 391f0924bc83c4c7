import { columnComments, optionList, when, type ObjectKind } from "./object-kind";
import { columnTuning, RELATION_NAME, STORAGE_OPTIONS } from "./relation";

/** The catalog keeps the check option among the others, but it is written after the query. */
const VIEW_OPTIONS = optionList("ARRAY(SELECT o FROM unnest(reloptions) o WHERE o !~ '^check_option=')");

export const views: ObjectKind = {
  catalog: "pg_class",
  query: (version) => `
    SELECT oid, ${RELATION_NAME}, label,
      concat('CREATE ', label,
        CASE relkind WHEN 'v' THEN ' WITH (' || ${VIEW_OPTIONS} ELSE E'\\nWITH (' || ${STORAGE_OPTIONS} END || ')',
        E' AS\\n', left(pg_get_viewdef(oid), -1),
        (SELECT format(E'\\n  WITH %s CHECK OPTION', upper(option_value))
         FROM pg_options_to_table(reloptions) WHERE option_name = 'check_option'),
        ${when("relkind = 'm'", "E'\\n  WITH NO DATA'")},
        ';',
        ${when("relkind = 'm'", columnTuning(version))}) AS sql,
      ${columnComments("c.oid")} AS after
    FROM chosen JOIN pg_class c USING (oid),
      LATERAL (SELECT CASE relkind WHEN 'm' THEN 'MATERIALIZED VIEW ' ELSE 'VIEW ' END || oid::regclass) l(label)
    WHERE relkind IN ('v', 'm')`,
};
