/** PostgreSQL takes the junction's types from the table itself, so its parser need not load to fit the schema. */
import { foreignKeyName } from "@/lib/engines/postgres/constraint-names";
import { foreignKeySql } from "@/lib/engines/postgres/foreign-key";
import { quoteFor } from "@/lib/engines/sql/quote";
import { areUnique, uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference, Schema } from "@/lib/schema/model";
import { sameName } from "@/lib/schema/names";
import type { CycleFix } from "../fixes";
import type { Junction } from "../junction";
import { fromPairs, NOT_A_FOREIGN_KEY, type FixSql } from "./outcome";

const quote = quoteFor("postgres");

function constraintName(reference: Reference, { references }: Schema): string {
  const { table } = reference.from;
  const siblings = references.filter((it) => !it.inactive && sameName(it.from.table, table));
  const taken = new Set(siblings.flatMap(({ name }) => name ?? []));
  const nameOf = ({ name, from }: Reference) =>
    name ?? foreignKeyName(table.name, from.columns, (it) => taken.has(it));
  for (const earlier of siblings.slice(0, siblings.indexOf(reference))) taken.add(nameOf(earlier));
  return nameOf(reference);
}

function junctionSql({ from }: Reference, { table, references }: Junction): string[] {
  const [toHolder] = references;
  const name = quote.qualified(table);
  const columns = quote.names([...toHolder.from.columns, ...from.columns]);
  const sources = quote.names([...toHolder.to.columns, ...from.columns]);
  const additions = [
    ...from.columns.map((it) => `ALTER COLUMN ${quote.name(it)} SET NOT NULL`),
    `ADD PRIMARY KEY (${quote.names(toHolder.from.columns)})`,
    ...table.uniqueKeys.map((key) => `ADD UNIQUE (${quote.names(key.columns)})`),
    ...references.map((it) => `ADD ${foreignKeySql(it)}`),
  ];
  const drops = from.columns.map((it) => `DROP COLUMN ${quote.name(it)}`);
  return [
    "BEGIN",
    `LOCK TABLE ${quote.qualified(from.table)}`,
    `CREATE TABLE ${name} (${columns}) AS\n  SELECT ${sources} ${fromPairs(from, quote)}`,
    `ALTER TABLE ${name}\n  ${additions.join(",\n  ")}`,
    ...table.indexes.map(() => `CREATE INDEX ON ${name} (${quote.names(from.columns)})`),
    `ALTER TABLE ${quote.qualified(from.table)} ${drops.join(", ")}`,
    "COMMIT",
  ];
}

export function postgresSql(fix: CycleFix, schema: Schema): FixSql {
  const { reference, to } = fix.link;
  const keys = uniqueColumnLists([to.primaryKey, ...to.uniqueKeys], to.indexes);
  const getsKey = reference.cardinality === "one-to-one" && schema.engine === undefined;
  if (fix.kind !== "nullable" && !getsKey && !areUnique(reference.to.columns, keys)) return NOT_A_FOREIGN_KEY;
  const alter = `ALTER TABLE ${quote.qualified(reference.from.table)} ALTER`;
  const statements =
    fix.kind === "nullable"
      ? fix.columns.map((it) => `${alter} COLUMN ${quote.name(it)} DROP NOT NULL`)
      : fix.kind === "deferrable"
        ? [
            `${alter} CONSTRAINT ${quote.name(constraintName(reference, schema))} DEFERRABLE INITIALLY DEFERRED`,
          ]
        : junctionSql(reference, fix.junction);
  return { sql: statements.map((it) => `${it};\n`).join("") };
}
