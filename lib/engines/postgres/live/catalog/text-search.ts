import { qualified, schemaName, type ObjectKind } from "./object-kind";

export const dictionaries: ObjectKind = {
  catalog: "pg_ts_dict",
  query: () => `
    SELECT d.oid, ${schemaName("dictnamespace")} AS schema, dictname AS name, label,
      concat('CREATE ', label, E' (\\n    TEMPLATE = ', ${qualified("tmplnamespace", "tmplname")},
        E',\\n    ' || dictinitoption, ' );') AS sql
    FROM chosen JOIN pg_ts_dict d USING (oid) JOIN pg_ts_template template ON template.oid = dicttemplate,
      LATERAL (SELECT 'TEXT SEARCH DICTIONARY ' || d.oid::regdictionary) l(label)`,
};

const MAPPINGS = `(
  SELECT string_agg(format(E'\\nALTER %s\\n    ADD MAPPING FOR %I WITH %s;', label, alias, dictionaries), '' ORDER BY tokid)
  FROM ts_token_type(cfgparser), LATERAL (
    SELECT string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) AS dictionaries
    FROM pg_ts_config_map WHERE mapcfg = c.oid AND maptokentype = tokid) mapping
  WHERE dictionaries IS NOT NULL)`;

export const searchConfigurations: ObjectKind = {
  catalog: "pg_ts_config",
  query: () => `
    SELECT c.oid, ${schemaName("cfgnamespace")} AS schema, cfgname AS name, label,
      concat('CREATE ', label, E' (\\n    PARSER = ', ${qualified("prsnamespace", "prsname")}, ' );', ${MAPPINGS}) AS sql
    FROM chosen JOIN pg_ts_config c USING (oid) JOIN pg_ts_parser parser ON parser.oid = cfgparser,
      LATERAL (SELECT 'TEXT SEARCH CONFIGURATION ' || c.oid::regconfig) l(label)`,
};
