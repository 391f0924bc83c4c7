import { schemaName, when, type ObjectKind } from "./object-kind";

export const operatorReference = (oid: string) =>
  `(SELECT format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) FROM pg_operator WHERE oid = ${oid})`;

const operand = (type: string) => `nullif(${type}, 0)::regtype::text`;

export const operators: ObjectKind = {
  catalog: "pg_operator",
  query: () => `
    SELECT oid, ${schemaName("o.oprnamespace")} AS schema, oprname AS name,
      format('%s (%s, %s)', heading,
        coalesce(${operand("oprleft")}, 'NONE'), coalesce(${operand("oprright")}, 'NONE')) AS label,
      format(E'CREATE %s (\\n    %s\\n);', heading, concat_ws(E',\\n    ',
        'FUNCTION = ' || oprcode,
        'LEFTARG = ' || ${operand("oprleft")},
        'RIGHTARG = ' || ${operand("oprright")},
        'COMMUTATOR = ' || ${operatorReference("o.oprcom")},
        'NEGATOR = ' || ${operatorReference("o.oprnegate")},
        ${when("oprcanmerge", "'MERGES'")},
        ${when("oprcanhash", "'HASHES'")},
        'RESTRICT = ' || nullif(oprrest::text, '-'),
        'JOIN = ' || nullif(oprjoin::text, '-'))) AS sql
    FROM chosen JOIN pg_operator o USING (oid),
      LATERAL (SELECT format('OPERATOR %s.%s', oprnamespace::regnamespace, oprname)) h(heading)
    WHERE oprcode::oid <> 0`,
};

export const casts: ObjectKind = {
  catalog: "pg_cast",
  query: () => `
    SELECT c.oid, '' AS schema, source.typname || ' ' || target.typname AS name, label,
      concat('CREATE ', label,
        CASE castmethod WHEN 'b' THEN ' WITHOUT FUNCTION' WHEN 'i' THEN ' WITH INOUT' ELSE (
          SELECT format(' WITH FUNCTION %s.%I(%s)', pronamespace::regnamespace, proname, oidvectortypes(proargtypes))
          FROM pg_proc WHERE oid = castfunc) END,
        CASE castcontext WHEN 'a' THEN ' AS ASSIGNMENT' WHEN 'i' THEN ' AS IMPLICIT' END,
        ';') AS sql
    FROM chosen JOIN pg_cast c USING (oid)
      JOIN pg_type source ON source.oid = castsource JOIN pg_type target ON target.oid = casttarget,
      LATERAL (SELECT format('CAST (%s AS %s)', castsource::regtype, casttarget::regtype)) l(label)
    -- A range type makes its own cast to its multirange.
    WHERE NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'i')`,
};
