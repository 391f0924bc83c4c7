import type { Check, Domain, Enum, Sequence, View } from "@/lib/schema/model";
import { checkName } from "../constraint-names";
import { quoteIdentifier, quoteIdentifiers, quoteLiteral, quoteName } from "../quote";
import { checkSql, commentSql, defaultSql, joined } from "./clauses";
import { collationSql } from "./fit-columns";
import { freeShortName } from "./fit-names";
import { userType } from "./fit-types";
import { neededBy, relationKey, type Step } from "./order";

const typeName = (type: Enum | Domain) =>
  userType({ ...(type.schema && { schema: type.schema }), name: type.name }, { args: [], dimensions: 0 })
    .spelling;

export function enumStep(type: Enum): Step {
  // Postgres has no comments on labels, so their notes stay in the script.
  const lines = type.values.map(({ name, note }, at) =>
    joined(
      `  ${quoteLiteral(name)}${at < type.values.length - 1 ? "," : ""}`,
      note && `-- ${note.replace(/[\s\0]+/g, " ")}`,
    ),
  );
  const labels = type.values.map(({ name }) => quoteLiteral(name)).join(", ");
  const list =
    labels.length <= 60 && !type.values.some(({ note }) => note) ? labels : `\n${lines.join("\n")}\n`;
  return {
    makes: relationKey(type),
    sql: () => [
      `CREATE TYPE ${typeName(type)} AS ENUM (${list})`,
      ...commentSql(`TYPE ${typeName(type)}`, type.note),
    ],
  };
}

export function domainStep(domain: Domain): Step {
  const name = typeName(domain);
  const names = new Map<Check, string>();
  const isTaken = (it: string) => [...names.values()].includes(it);
  for (const check of domain.checks) if (check.name) names.set(check, freeShortName(check.name, isTaken));
  for (const check of domain.checks)
    if (!check.name) names.set(check, checkName(domain.name, "", [], isTaken));
  const constraint = (check: Check) => `CONSTRAINT ${quoteIdentifier(names.get(check)!)}`;
  const clause = (check: Check) =>
    `${constraint(check)} ${checkSql({ expression: check.expression, notValid: check.notValid })}`;
  const head = joined(
    `CREATE DOMAIN ${name} AS ${domain.type.spelling}`,
    domain.collation && `COLLATE ${collationSql(domain.collation)}`,
    domain.notNull && "NOT NULL",
    domain.default && defaultSql(domain.default.value),
  );
  return {
    makes: relationKey(domain),
    needs: [
      relationKey(domain.type),
      ...[domain.default?.value, ...domain.checks.map((it) => it.expression)].flatMap((it) => neededBy(it)),
    ],
    sql: () => [
      [head, ...domain.checks.filter(({ notValid }) => !notValid).map(clause)].join("\n  "),
      ...domain.checks
        .filter(({ notValid }) => notValid)
        .map((check) => `ALTER DOMAIN ${name} ADD ${clause(check)}`),
      ...commentSql(`DOMAIN ${name}`, domain.note),
      ...domain.checks.flatMap((check) => commentSql(`${constraint(check)} ON DOMAIN ${name}`, check.note)),
    ],
  };
}

export function sequenceStep(sequence: Sequence): Step {
  const name = quoteName(sequence);
  return {
    makes: relationKey(sequence),
    group: "sequences",
    sql: () => [
      joined(`CREATE SEQUENCE ${name}`, sequence.options),
      ...commentSql(`SEQUENCE ${name}`, sequence.note),
    ],
  };
}

export function viewSql(view: View): string[] {
  const target = `${view.materialized ? "MATERIALIZED VIEW" : "VIEW"} ${quoteName(view)}`;
  const head = joined(
    `CREATE ${target}`,
    view.columns && `(${quoteIdentifiers(view.columns)})`,
    view.options && `WITH (${view.options})`,
  );
  return [
    // Filling it would run functions that may read tables which are not there yet.
    `${head} AS\n${view.query}${view.materialized ? "\nWITH NO DATA" : ""}`,
    ...commentSql(target, view.note),
    ...Object.entries(view.columnNotes ?? {}).flatMap(([column, note]) =>
      commentSql(`COLUMN ${quoteName(view)}.${quoteIdentifier(column)}`, note),
    ),
  ];
}
