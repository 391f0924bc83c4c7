import { literal, qualified, schemaName, when, type ObjectKind } from "./object-kind";
import { operatorReference } from "./operators";

/** The shortest of `$$`, `$_$`, `$_X$`, `$_XX$`… that the body does not start to spell. */
const DOLLAR_QUOTED_BODY = `(
  WITH RECURSIVE tag(opening) AS (
    SELECT '$' UNION ALL
    SELECT opening || CASE length(opening) % 8 WHEN 1 THEN '_' ELSE 'X' END FROM tag WHERE strpos(prosrc, opening) > 0)
  SELECT opening || '$' || prosrc || opening || '$' FROM tag ORDER BY length(opening) DESC LIMIT 1)`;

/** These settings hold a list of names, each of which needs its own quotes. */
const LIST_SETTINGS = `'search_path', 'temp_tablespaces', 'session_preload_libraries', 'local_preload_libraries'`;

const SETTINGS = `(
  SELECT string_agg(E'\\n    SET ' || quote_ident(option_name) || ' TO ' ||
    CASE WHEN option_name IN (${LIST_SETTINGS}) THEN coalesce((
      SELECT string_agg(${literal(`coalesce(replace(item[1], '""', '"'), item[2])`)}, ', ')
      FROM regexp_matches(option_value, '"((?:[^"]|"")*)"|([^", ]+)', 'g') item), 'NULL')
    ELSE ${literal("option_value")} END, '')
  FROM pg_options_to_table(proconfig))`;

const NAMED = `LATERAL (SELECT ${qualified("pronamespace", "proname")}) n(full_name)`;

/** Overloads sort by their number of arguments first. */
const SORT_NAME = "proname || ' ' || lpad(pronargs::text, 3, '0')";

export const functions: ObjectKind = {
  catalog: "pg_proc",
  query: (version) => `
    SELECT p.oid, ${schemaName("pronamespace")} AS schema, ${SORT_NAME} AS name,
      format('%s %s(%s)', keyword, full_name, pg_get_function_identity_arguments(p.oid)) AS label,
      concat('CREATE ', keyword, ' ', full_name, '(', pg_get_function_arguments(p.oid), ')',
        ' RETURNS ' || pg_get_function_result(p.oid),
        E'\\n    LANGUAGE ', quote_ident(lanname),
        ' TRANSFORM ' || (SELECT string_agg('FOR TYPE ' || format_type(type, NULL), ', ') FROM unnest(protrftypes) type),
        ${when("prokind = 'w'", "' WINDOW'")},
        CASE provolatile WHEN 'i' THEN ' IMMUTABLE' WHEN 's' THEN ' STABLE' END,
        ${when("proisstrict", "' STRICT'")},
        ${when("prosecdef", "' SECURITY DEFINER'")},
        ${when("proleakproof", "' LEAKPROOF'")},
        ' COST ' || nullif(procost, CASE WHEN lanname IN ('internal', 'c') THEN 1 ELSE 100 END),
        ${when("proretset AND prorows NOT IN (0, 1000)", "' ROWS ' || prorows")},
        ' SUPPORT ' || nullif(prosupport::text, '-'),
        CASE proparallel WHEN 's' THEN ' PARALLEL SAFE' WHEN 'r' THEN ' PARALLEL RESTRICTED' END,
        ${SETTINGS},
        E'\\n    ',
        coalesce(
          ${version >= 14 ? "pg_get_function_sqlbody(p.oid)," : ""}
          'AS ' || ${literal("probin")} || ', ' || ${literal("prosrc")},
          'AS ' || ${DOLLAR_QUOTED_BODY}),
        ';') AS sql
    FROM chosen JOIN pg_proc p USING (oid) JOIN pg_language l ON l.oid = prolang, ${NAMED},
      LATERAL (SELECT CASE prokind WHEN 'p' THEN 'PROCEDURE' ELSE 'FUNCTION' END) k(keyword)
    WHERE prokind <> 'a'
      -- A range type makes its own constructors.
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'i')`,
};

const support = (option: string, column: string) => `'${option} = ' || nullif(${column}::text, '-')`;

/** The plain and the moving-window state have the same options, the second with an M before them. */
const finalOptions = (m: "" | "m") => {
  const option = `${m.toUpperCase()}FINALFUNC`;
  const modify = `nullif(agg${m}finalmodify::text, CASE aggkind WHEN 'n' THEN 'r' ELSE 'w' END)`;
  return `${support(option, `agg${m}finalfn`)},
    ${when(`agg${m}finalfn::oid <> 0 AND agg${m}finalextra`, `'${option}_EXTRA'`)},
    ${when(
      `agg${m}finalfn::oid <> 0`,
      `'${option}_MODIFY = ' || CASE ${modify} WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' WHEN 'w' THEN 'READ_WRITE' END`,
    )}`;
};

export const aggregates: ObjectKind = {
  catalog: "pg_proc",
  query: () => `
    SELECT oid, ${schemaName("pronamespace")} AS schema, ${SORT_NAME} AS name,
      format('AGGREGATE %s(%s)', full_name, coalesce(nullif(pg_get_function_identity_arguments(oid), ''), '*')) AS label,
      format(E'CREATE AGGREGATE %s(%s) (\\n    %s\\n);',
        full_name, coalesce(nullif(pg_get_function_arguments(oid), ''), '*'),
        concat_ws(E',\\n    ',
          ${support("SFUNC", "aggtransfn")},
          'STYPE = ' || aggtranstype::regtype,
          'SSPACE = ' || nullif(aggtransspace, 0),
          'INITCOND = ' || ${literal("agginitval")},
          ${finalOptions("")},
          ${support("COMBINEFUNC", "aggcombinefn")},
          ${support("SERIALFUNC", "aggserialfn")},
          ${support("DESERIALFUNC", "aggdeserialfn")},
          ${support("MSFUNC", "aggmtransfn")},
          ${support("MINVFUNC", "aggminvtransfn")},
          'MSTYPE = ' || nullif(aggmtranstype, 0)::regtype,
          'MSSPACE = ' || nullif(aggmtransspace, 0),
          'MINITCOND = ' || ${literal("aggminitval")},
          ${finalOptions("m")},
          'SORTOP = ' || ${operatorReference("aggsortop")},
          ${when("aggkind = 'h'", "'HYPOTHETICAL'")},
          CASE proparallel WHEN 's' THEN 'PARALLEL = safe' WHEN 'r' THEN 'PARALLEL = restricted' END)) AS sql
    FROM chosen JOIN pg_proc USING (oid) JOIN pg_aggregate ON aggfnoid = oid, ${NAMED}`,
};
