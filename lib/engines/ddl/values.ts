/** Translates the SQL that a table holds, and the constants of its defaults and records. */
import type { ColumnDefault } from "@/lib/schema/model";
import { nameKey, qualifiedName, type QualifiedName } from "@/lib/schema/names";
import { constant } from "../expression/coerce";
import { BARE_CALLS, BOOLEAN, INTEGER, NUMBER, SPELLINGS, TEXT, UNKNOWN } from "../expression/functions";
import { findColumn } from "../expression/query";
import type { Scope } from "../expression/resolve";
import { printTerm, translateExpression, type Fitted, type Use } from "../expression/translate";
import { refuse, type Term } from "../expression/tree";
import { isNumeric, isTemporal, signedBytes, type TypeMeaning } from "../types/meaning";
import type { Fitting, TypedColumn } from "./dialect";
import { Meanings } from "./meanings";

/** People put a call in quotes. */
const isQuotedCall = (value: string, type: TypeMeaning) =>
  (isTemporal(type) || type.kind === "time" || type.kind === "uuid") &&
  (value.endsWith("()")
    ? SPELLINGS.has(value.slice(0, -2).toLowerCase())
    : BARE_CALLS.has(value.toLowerCase()));

/** The value as the column stores it. An engine that checks a default when the table is made would refuse any other. */
export function stored(value: string, type: TypeMeaning): string {
  const tooLarge = () => refuse("it is too large for the column");
  if (type.kind === "enum")
    return (
      type.values.find((it) => it === value) ??
      type.values.find((it) => it.toLowerCase() === value.toLowerCase()) ??
      refuse("it is none of the column's values")
    );
  if (type.kind === "text" && [...value.trimEnd()].length > (type.length ?? Infinity)) tooLarge();
  if (
    type.kind === "decimal" &&
    Math.abs(Number(value)) >= 10 ** ((type.precision ?? Infinity) - (type.scale ?? 0))
  )
    tooLarge();
  if (type.kind !== "integer" || type.isWider) return value;
  const bits = 8 * signedBytes({ ...type, unsigned: undefined }) - (type.unsigned ? 0 : 1);
  return Number(value) > 2 ** bits - 1 || Number(value) < (type.unsigned ? 0 : -(2 ** bits))
    ? tooLarge()
    : value;
}

export class Translator {
  readonly #meanings: Meanings;
  /** By the lower case of their names in the source, with their schemas and without. */
  readonly #sequences = new Map<string, QualifiedName>();

  /** `names` says what each table, view and sequence of the source is called now. */
  constructor(
    readonly fitting: Fitting,
    readonly names: ReadonlyMap<string, QualifiedName>,
  ) {
    this.#meanings = new Meanings(fitting.source);
    for (const sequence of fitting.has("sequences") ? fitting.source.sequences : [])
      for (const key of [nameKey(sequence), sequence.name])
        this.#sequences.set(key.toLowerCase(), names.get(nameKey(sequence)) ?? sequence);
  }

  scopeOf(column: Scope["column"]): Scope {
    const { source, quote } = this.fitting;
    return {
      engine: source.engine,
      column,
      sequence: ({ schema, name }) => {
        const sequence =
          this.#sequences.get(nameKey(qualifiedName(schema, name)).toLowerCase()) ??
          this.#sequences.get(name.toLowerCase());
        return sequence && { kind: "name", type: INTEGER, sql: quote.qualified(sequence) };
      },
      meaningOf: (type) => this.#meanings.of(type),
    };
  }

  /** The scope of an expression on one row. It cannot read the `unready` columns. */
  protected scopeOfRow(columns: readonly TypedColumn[], unready: readonly TypedColumn[] = []): Scope {
    return this.scopeOf((path): Term | undefined => {
      const found = findColumn(columns, path.at(-1)!);
      if (found && unready.includes(found)) refuse(`it reads "${found.name}", which is generated too`);
      return found && { kind: "name", type: found.meaning, sql: this.fitting.quote.name(found.name) };
    });
  }

  expression(
    sql: string,
    use: Use,
    columns: readonly TypedColumn[] = [],
    unready?: readonly TypedColumn[],
  ): Fitted {
    return translateExpression(sql, use, this.scopeOfRow(columns, unready), this.fitting);
  }

  /** A default, or a value of a record. */
  value({ kind, value }: ColumnDefault, { meaning, isOwnType }: TypedColumn): Fitted {
    const use: Use = { place: "default", type: meaning };
    if (kind === "expression" || (kind === "string" && isQuotedCall(value, meaning)))
      return this.expression(value, use);
    if (kind === "null") return { sql: "NULL" };
    const { isNative, quote, engine } = this.fitting;
    const isNumber = kind === "number" && /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value);
    // Its own engine has taken it before, whatever it means there.
    if (
      isNative &&
      isOwnType &&
      (kind === "string" || isNumber || (kind === "boolean" && engine === "sqlite")) &&
      !this.#isRefused(value, kind, meaning)
    )
      return { sql: kind === "string" ? quote.string(value) : value };
    const type = kind === "boolean" ? BOOLEAN : isNumber ? NUMBER : TEXT;
    return printTerm(
      () => constant(type, kind === "boolean" ? value : stored(value, meaning)),
      meaning.kind === "unknown" ? { ...use, type: UNKNOWN } : use,
      this.fitting,
    );
  }

  /** What a person may write for a column of the engine's own type, and the engine would not take. */
  #isRefused(value: string, kind: ColumnDefault["kind"], type: TypeMeaning): boolean {
    if (this.fitting.engine === "sqlite") return false;
    if (kind === "string" && isNumeric(type)) return !Number.isFinite(Number(value));
    if (kind === "string" && type.kind === "boolean") return !/^\d+$/.test(value);
    return type.kind === "enum"
      ? kind === "string" && !type.values.includes(value)
      : type.kind === "text" && [...value].length > (type.length ?? Infinity);
  }
}
