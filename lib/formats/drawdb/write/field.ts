import { isDeepStrictEqual } from "node:util";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Meanings } from "@/lib/engines/ddl/meanings";
import { plainString } from "@/lib/engines/sql/quoting";
import { isNumeric, meaningOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import type { Column, Table } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import type { FormatLosses } from "../../exchange/losses";
import type { Database } from "../databases";
import { defaultIn } from "../default-value";

export interface Writing {
  readonly database: Database;
  readonly meanings: Meanings;
  readonly losses: FormatLosses;
  readonly enumName: (name: QualifiedName) => string;
}

interface FieldType {
  readonly type: string;
  readonly size?: string | number;
  readonly values?: readonly string[];
  readonly unsigned?: true;
  readonly isArray?: true;
}

function sizeOf(meaning: TypeMeaning): string {
  if ("length" in meaning) return String(meaning.length);
  return "precision" in meaning
    ? [meaning.precision, ("scale" in meaning ? meaning.scale : undefined) ?? []].flat().join()
    : "";
}

const sized = (type: string, size: string): FieldType => ({
  type,
  size: /^\d+$/.test(size) && /CHAR|BINARY/.test(type) ? Number(size) : size,
});

/** The type of drawDB's list that means the same. A name that is not on it stays, as drawDB shows any. */
export function fieldType(given: ColumnType, subject: string, writing: Writing): FieldType {
  const { database, meanings, losses } = writing;
  const { engine, types } = database;
  const type = meanings.domainsOf(given).at(-1)?.type ?? given;
  const changed = (to: FieldType) =>
    losses.gather(
      "changed-type",
      `drawDB has no ${type.spelling} for this database, so these are ${to.type}`,
      subject,
    ) ?? to;
  const text = { type: engine === "oracle" ? "CLOB" : "TEXT" };
  if (type.dimensions > 0) {
    if (engine !== "postgres") return changed(types.includes("JSON") ? { type: "JSON" } : text);
    const element = { ...fieldType({ ...type, dimensions: 0 }, subject, writing), isArray: true as const };
    return type.dimensions > 1 ? changed(element) : element;
  }
  const own = meanings.ownType(type);
  if (own && engine === "postgres") return { type: writing.enumName(own).toUpperCase() };
  const meaning = meanings.of(type);
  if ("values" in meaning) {
    const name = meaning.kind.toUpperCase();
    return types.includes(name) || !own ? { type: name, values: meaning.values } : changed(text);
  }

  const sign = /\bunsigned\b/i.test(type.spelling) ? " unsigned" : "";
  const name = type.name
    .replace(/\b(?:unsigned|zerofill)\b/gi, "")
    .trim()
    .toUpperCase();
  const asGiven = sized(name, type.args.join());
  const means = (it: FieldType) =>
    isDeepStrictEqual(
      meaning,
      meaningOf(parseColumnType(`${it.type}${it.size === "" ? "" : `(${it.size})`}${sign}`), engine),
    );
  if (meaning.kind === "unknown") {
    if (type.schema !== undefined || type.args.length > (types.includes(name) ? 1 : 0))
      return changed(asGiven);
    return asGiven;
  }
  const listed = types.flatMap((it) => [
    sized(it, ""),
    ...(/CHAR|BINARY|BIT|TIME|NUM|DEC/.test(it) ? [sized(it, sizeOf(meaning))] : []),
  ]);
  const same = [...(types.includes(name) ? [asGiven] : []), ...listed, asGiven].find(means);
  return { ...(same ?? changed(asGiven)), ...(sign && { unsigned: true }) };
}

function defaultText(column: Column, subject: string, { meanings, losses }: Writing): string {
  if (!column.default) return "";
  const { kind, value } = column.default;
  const meaning = meanings.of(column.type);
  const isNumbered = column.identity && isNumeric(meaning);
  const readsBack = (text: string) =>
    !isNumbered && isDeepStrictEqual(defaultIn(text, meaning), column.default);
  if (readsBack(value)) return kind === "null" || kind === "boolean" ? value.toUpperCase() : value;
  if (kind === "string" && readsBack(plainString(value))) {
    losses.gather(
      "quoted-default",
      "These defaults are in quotes, which drawDB's own SQL takes for part of the text",
      subject,
    );
    return plainString(value);
  }
  if (kind === "expression") return losses.lacks("such expressions as defaults", subject) ?? "";
  return (
    losses.gather(
      "changed-default",
      "drawDB takes these defaults for values of the column's type",
      subject,
    ) ?? value
  );
}

/** drawDB has checks on fields only, one each. A table's check goes to the first column that it names. */
export function checksByColumn(table: Table, losses: FormatLosses): Map<string, string> {
  const checks = new Map<string, string>();
  for (const { expression, column } of table.checks) {
    const named = new Set(expression.toLowerCase().split(/[^\p{L}\p{N}_]+/u));
    const name =
      column ?? (table.columns.find((it) => named.has(it.name.toLowerCase())) ?? table.columns[0])?.name;
    if (name === undefined) {
      losses.lacks("checks on a table", subjectOf(table));
      continue;
    }
    const earlier = checks.get(name);
    if (earlier)
      losses.gather(
        "joined-checks",
        "The checks of each of these are joined into one",
        subjectOf(table, name),
      );
    checks.set(name, earlier ? `(${earlier}) AND (${expression})` : expression);
  }
  return checks;
}

export function fieldOf(column: Column, table: Table, writing: Writing) {
  const { name } = column;
  const subject = subjectOf(table, name);
  const primary = table.primaryKey?.columns.includes(name) ?? false;
  return {
    name,
    ...fieldType(column.type, subject, writing),
    default: defaultText(column, subject, writing),
    primary,
    unique:
      !primary &&
      table.uniqueKeys.some((it) => !it.name && it.columns.length === 1 && it.columns[0] === name),
    notNull: column.notNull ?? false,
    increment: column.identity !== undefined,
    comment: column.note ?? "",
  };
}
