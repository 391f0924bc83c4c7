/** For the ORMs that make tables and nothing else: frees the tables of every other object. */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { Meanings } from "@/lib/engines/ddl/meanings";
import { lex } from "@/lib/engines/sql/lexer";
import { lexisOf } from "@/lib/engines/sql/lexis";
import { is, isName, replaceRanges } from "@/lib/engines/sql/tokens";
import { parseColumnType } from "@/lib/schema/column-type";
import { defaultOf, type OrmEngine } from "./fitted";
import type { OrmLosses } from "./losses";

const CALLABLE = /^(?:function|aggregate|type)$/;

/**
 * A domain gives way to its type, a cast to an enum is one to text, and a column that draws on a sequence has an
 * `identity`. What needs a routine or a type that is left out is lost too.
 */
export function withPlainTables(schema: TypedSchema, engine: OrmEngine, losses: OrmLosses): TypedSchema {
  const meanings = new Meanings(schema);
  const namesOf = (items: readonly { name: string }[]) =>
    new Set(items.map(({ name }) => name.toLowerCase()));
  const enums = namesOf(schema.enums);
  const absent = namesOf([...schema.domains, ...schema.sqlObjects.filter(({ kind }) => CALLABLE.test(kind))]);

  function plainSql(sql: string, subject: string): string | undefined {
    if (enums.size + absent.size === 0) return sql;
    const tokens = lex(sql, lexisOf(engine));
    const casts = [];
    for (const [at, token] of tokens.entries()) {
      if (!isName(token) || is(tokens[at + 1], ".")) continue;
      const first = is(tokens[at - 1], ".") ? at - 2 : at;
      const [name, isCast] = [token.text.toLowerCase(), is(tokens[first - 1], "::")];
      if (isCast && enums.has(name)) casts.push({ ...token, start: tokens[first]!.start, text: "text" });
      else if (absent.has(name) && (isCast || is(tokens[at + 1], "(")))
        return losses.gather("needs-left-out", "Left out, with the routine or type that they need", subject);
    }
    return replaceRanges(sql, casts);
  }

  function plainColumn(column: TypedColumn, table: TypedTable): TypedColumn {
    const subject = subjectOf(table, column.name);
    const domains = meanings.domainsOf({ ...column.type, dimensions: 0 });
    const base = domains.at(-1)?.type;
    const type = base ? parseColumnType(base.spelling + "[]".repeat(column.type.dimensions)) : column.type;
    const isAbsent = /^(?:unknown|array)$/.test(column.meaning.kind) && absent.has(type.name.toLowerCase());
    if (isAbsent)
      losses.gather("type-left-out", "These columns are text, since their type is left out", subject);
    const given = column.default ?? domains.find((it) => it.default)?.default;
    // A constant's cast to an enum says nothing that its column does not.
    const label =
      column.meaning.kind === "enum" ? /^('(?:[^']|'')*')::/.exec(given?.value ?? "")?.[1] : undefined;
    const isNumbered = column.meaning.kind === "integer" && defaultOf(column, engine)?.kind === "sequence";
    const drawsOnSequence = !isNumbered && /\bnextval"? ?\(|\bnext value for /i.test(given?.value ?? "");
    if (drawsOnSequence) losses.lacks("sequences", subject);
    const value = given && !isNumbered && !drawsOnSequence && (label ?? plainSql(given.value, subject));
    const expression = column.generated && plainSql(column.generated.expression, subject);
    return {
      ...column,
      type: isAbsent ? parseColumnType("text") : type,
      meaning: isAbsent ? { kind: "text" } : column.meaning,
      notNull: column.notNull ?? domains.find((it) => it.notNull)?.notNull,
      identity: isNumbered ? {} : column.identity,
      default: value ? { kind: "expression", value } : undefined,
      generated: expression ? { ...column.generated, expression } : undefined,
    };
  }

  const tables = schema.tables.map((table): TypedTable => ({
    ...table,
    columns: table.columns.map((column) => plainColumn(column, table)),
    checks: table.checks.flatMap((check) => {
      const expression = plainSql(check.expression, subjectOf(table, check.name ?? check.expression));
      return expression ? { ...check, expression } : [];
    }),
    indexes: table.indexes.flatMap((index) => {
      const plain = (sql: string) => plainSql(sql, describeIndex(table, index)) ?? "";
      const where = index.where && plain(index.where);
      const parts = index.parts.map((it) => (it.kind === "column" ? it : { ...it, value: plain(it.value) }));
      return where === "" || parts.some(({ value }) => value === "") ? [] : { ...index, parts, where };
    }),
  }));
  return { ...schema, tables };
}
