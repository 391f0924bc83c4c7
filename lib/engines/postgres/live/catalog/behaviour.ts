import { literal, schemaName, when, type ObjectKind } from "./object-kind";
import { RELATION_NAME } from "./relation";

const switchTo = (state: string) =>
  `CASE ${state} WHEN 'D' THEN 'DISABLE' WHEN 'A' THEN 'ENABLE ALWAYS' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE' END`;

/** The statement that sets when a trigger or rule of the table `c` fires. */
const firing = (state: string, what: string) =>
  `format(E'\\nALTER TABLE %s %s %s;', c.oid::regclass, ${switchTo(state)}, ${what})`;

const SCHEMA = `${schemaName("c.relnamespace")} AS schema`;

export const rules: ObjectKind = {
  catalog: "pg_rewrite",
  query: () => `
    SELECT r.oid, ${SCHEMA}, rulename AS name, format('RULE %I ON %s', rulename, ev_class::regclass) AS label,
      concat(pg_get_ruledef(r.oid),
        ${when("ev_enabled <> 'O'", firing("ev_enabled", "'RULE ' || quote_ident(rulename)"))}) AS sql
    FROM chosen JOIN pg_rewrite r USING (oid) JOIN pg_class c ON c.oid = ev_class
    -- The SELECT rule is a view's own query.
    WHERE ev_type <> '1'`,
};

/** A partition's copy of its parent's trigger needs a statement only if it fires differently. */
export const triggers: ObjectKind = {
  catalog: "pg_trigger",
  query: () => `
    SELECT t.oid, ${SCHEMA}, t.tgname AS name,
      format('TRIGGER %I ON %s', t.tgname, t.tgrelid::regclass) AS label,
      concat(
        ${when("parent.oid IS NULL", "pg_get_triggerdef(t.oid) || ';'")},
        ${when(
          "t.tgenabled <> coalesce(parent.tgenabled, 'O')",
          firing("t.tgenabled", "'TRIGGER ' || quote_ident(t.tgname)"),
        )}) AS sql
    FROM chosen JOIN pg_trigger t USING (oid) JOIN pg_class c ON c.oid = t.tgrelid
      LEFT JOIN pg_depend ON classid = 'pg_trigger'::regclass AND objid = t.oid AND refclassid = classid AND deptype = 'P'
      LEFT JOIN pg_trigger parent ON parent.oid = refobjid
    WHERE CASE WHEN parent.oid IS NULL THEN NOT t.tgisinternal ELSE t.tgenabled <> parent.tgenabled END`,
};

export const eventTriggers: ObjectKind = {
  catalog: "pg_event_trigger",
  query: () => `
    SELECT oid, '' AS schema, evtname AS name, label,
      concat('CREATE ', label, ' ON ', quote_ident(evtevent),
        E'\\n         WHEN TAG IN (' || (SELECT string_agg(${literal("tag")}, ', ') FROM unnest(evttags) tag) || ')',
        E'\\n   EXECUTE FUNCTION ', evtfoid::regprocedure, ';',
        ${when("evtenabled <> 'O'", `format(E'\\nALTER %s %s;', label, ${switchTo("evtenabled")})`)}) AS sql
    FROM chosen JOIN pg_event_trigger USING (oid), LATERAL (SELECT format('EVENT TRIGGER %I', evtname)) l(label)`,
};

export const rowSecurity: ObjectKind = {
  catalog: "pg_class",
  isAddition: true,
  query: () => `
    SELECT oid, ${RELATION_NAME}, 'TABLE ' || oid::regclass AS label,
      format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY;', oid::regclass) AS sql
    FROM chosen JOIN pg_class c USING (oid) WHERE relrowsecurity`,
};

export const policies: ObjectKind = {
  catalog: "pg_policy",
  query: () => `
    SELECT p.oid, ${SCHEMA}, polname AS name, label,
      concat('CREATE ', label,
        ${when("NOT polpermissive", "' AS RESTRICTIVE'")},
        ' FOR ' || CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
        ' TO ' || (SELECT string_agg(role::regrole::text, ', ') FROM unnest(polroles) role WHERE role <> 0),
        ' USING (' || pg_get_expr(polqual, polrelid) || ')',
        ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')',
        ';') AS sql
    FROM chosen JOIN pg_policy p USING (oid) JOIN pg_class c ON c.oid = polrelid,
      LATERAL (SELECT format('POLICY %I ON %s', polname, polrelid::regclass)) l(label)`,
};
