import { quoteIdentifier } from "@/lib/engines/postgres/quote";
import { readForeignKeys, type ForeignKey, type Relation } from "./catalog";
import type { Database } from "./database";

const initial = ({ name }: Relation) => /[a-z]/.exec(name.toLowerCase())?.[0] ?? "t";

function joinAlong(key: ForeignKey, child: Relation, parent: Relation): string {
  const near = initial(child);
  const far = initial(parent) === near ? `${near}2` : initial(parent);
  const column = (alias: string, name: string) => `${alias}.${quoteIdentifier(name)}`;
  const own = child.columns.filter(({ name }) => !key.fromColumns.includes(name)).slice(0, 3);
  const isText = (type: string) => Number(/^(?:text|citext|character)/.test(type));
  const joined = parent.columns
    .filter(({ name }) => !key.toColumns.includes(name))
    .sort((a, b) => isText(b.type) - isText(a.type))
    .slice(0, 2);
  const list = [
    ...own.map(({ name }) => column(near, name)),
    ...key.fromColumns.map((name) => column(near, name)),
    ...joined.map(({ name }) => column(far, name)),
  ];
  const pairs = key.fromColumns.map(
    (name, at) => `${column(far, key.toColumns[at]!)} = ${column(near, name)}`,
  );
  return `SELECT ${list.join(", ")}\nFROM ${child.sql} ${near}\nJOIN ${parent.sql} ${far} ON ${pairs.join(" AND ")}\nLIMIT 100;\n`;
}

export const queryOf = ({ sql }: Relation) => `SELECT * FROM ${sql} LIMIT 100;\n`;

/** A join along a foreign key, and one that gives rows if any does. */
export async function firstQuery(database: Database, relations: readonly Relation[]): Promise<string> {
  const bySql = new Map(relations.map((relation) => [relation.sql, relation]));
  const joins = (await readForeignKeys(database)).flatMap((key) => {
    const [child, parent] = [bySql.get(key.from), bySql.get(key.to)];
    return child && parent ? [joinAlong(key, child, parent)] : [];
  });
  for (const join of joins) if ((await database.execute(join, 0)).rowCount > 0) return join;
  return joins[0] ?? (relations[0] ? queryOf(relations[0]) : "SELECT version();\n");
}
