/**
 * Names what exists and is not imported: the objects whose catalogs and ids are in `$1` and `$2`, where the
 * tables and indexes in `$3` are stored, and subscriptions if `$4`.
 */
export const LOSSES = `
  WITH relation AS (SELECT c.*, pg_describe_object(c.tableoid, c.oid, 0) AS described
    FROM unnest($3::oid[]) chosen(oid) JOIN pg_class c USING (oid) WHERE relkind IN ('r', 'p', 'm', 'i', 'I'))
  SELECT pg_describe_object(catalog::regclass, oid, 0) AS loss FROM unnest($1::text[], $2::oid[]) lost(catalog, oid)
  UNION ALL
  SELECT format('tablespace %I of %s', spcname, described)
  FROM relation JOIN pg_tablespace space ON space.oid = reltablespace
  UNION ALL
  SELECT format('access method %I of %s', amname, described)
  FROM relation JOIN pg_am method ON method.oid = relam WHERE amtype = 't' AND amname <> 'heap'
  UNION ALL
  SELECT 'invalid ' || described FROM relation JOIN pg_index ON indexrelid = oid
  WHERE NOT ((indisvalid OR relkind = 'I') AND indisready)
  UNION ALL
  SELECT format('subscription %I', subname) FROM pg_subscription
  WHERE $4 AND subdbid = (SELECT oid FROM pg_database WHERE datname = current_database())
  ORDER BY 1`;
