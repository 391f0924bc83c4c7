/** What in the design a statement of its DDL comes from. */
import { clipName } from "@/lib/engines/postgres/constraint-names";
import { tokenize } from "@/lib/engines/postgres/tokens";
import { is, type Token } from "@/lib/engines/sql/tokens";
import { referenceKey, type ElementId } from "@/lib/schema/elements";
import { findEnum, findTable } from "@/lib/schema/lookup";
import type { Schema, Table } from "@/lib/schema/model";
import { nameKey, qualifiedName, sameName, type QualifiedName } from "@/lib/schema/names";

export type Subject =
  | ElementId
  /** These have no id, so they are told by their words. */
  | { readonly kind: "index" | "check"; readonly table: string; readonly sql: string }
  | { readonly kind: "object"; readonly key: string; readonly sql?: string };

const BEFORE_NAME = ["table", "view", "type", "domain", "sequence", "column", "into", "update", "schema"];

function nameAt(tokens: readonly Token[], start: number): QualifiedName {
  const at = is(tokens[start], "only") ? start + 1 : start;
  const [first = "", , second = ""] = tokens.slice(at, at + 3).map(({ value }) => value);
  return is(tokens[at + 1], ".") ? qualifiedName(first, second) : { name: first };
}

const after = (tokens: readonly Token[], ...words: string[]) =>
  tokens.findIndex((token) => words.some((word) => is(token, word))) + 1;

/** The DDL cuts a name that is too long. */
const tableNamed = (schema: Schema, name: QualifiedName) =>
  findTable(schema, nameKey(name)) ??
  schema.tables.find((it) => it.schema === name.schema && clipName(it.name) === name.name);

function columnSubject(table: Table, name: string | undefined): Subject {
  const column = table.columns.find((it) => clipName(it.name) === name);
  const key = nameKey(table);
  return column ? { kind: "column", table: key, key: column.name } : { kind: "table", key };
}

/** `clause` is a column or a constraint, as in CREATE TABLE. */
function clauseSubject(schema: Schema, table: Table, clause: string): Subject {
  const all = tokenize(clause);
  const tokens = is(all[0], "constraint") ? all.slice(2) : all;
  if (is(tokens[0], "check")) return { kind: "check", table: nameKey(table), sql: clause };
  if (is(tokens[0], "primary") || is(tokens[0], "unique"))
    return { kind: "index", table: nameKey(table), sql: clause };
  if (!is(tokens[0], "foreign")) return columnSubject(table, tokens[0]?.value);
  const columns = tokens.slice(3, after(tokens, ")") - 1).filter((token) => !is(token, ","));
  const target = tableNamed(schema, nameAt(tokens, after(tokens, "references")));
  const reference = schema.references.find(
    ({ from, to }) =>
      sameName(from.table, table) &&
      target &&
      sameName(to.table, target) &&
      columns.every(({ value }) => from.columns.some((name) => clipName(name) === value)),
  );
  return reference ? { kind: "reference", key: referenceKey(reference) } : columnSubject(table, undefined);
}

/** `clause` is the part of a CREATE TABLE that is at fault, where that is known. */
export function subjectOf(schema: Schema, statement: string, clause?: string): Subject | undefined {
  const object = schema.sqlObjects.find(({ sql }) => sql.includes(statement) || statement.includes(sql));
  if (object) return { kind: "object", key: nameKey(object), sql: object.sql };
  const tokens = tokenize(statement.slice(0, 2000));
  if (is(tokens[1], "extension")) return undefined;
  const isIndex = is(tokens[1], "index") || is(tokens[1], "unique");
  const name = nameAt(tokens, isIndex ? after(tokens, "on") : after(tokens, ...BEFORE_NAME));
  const key = nameKey(name);
  const table = tableNamed(schema, name);
  if (!table) return { kind: findEnum(schema, key) ? "enum" : "object", key };
  if (isIndex) return { kind: "index", table: nameKey(table), sql: statement };
  if (clause !== undefined) return clauseSubject(schema, table, clause);
  if (!is(tokens[0], "alter")) return columnSubject(table, undefined);
  const added = after(tokens, "add");
  return added > 0
    ? clauseSubject(schema, table, statement.slice(tokens[added]!.start))
    : columnSubject(table, tokens[after(tokens, "column")]?.value);
}
