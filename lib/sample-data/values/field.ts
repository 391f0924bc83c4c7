/** A column, with all that is known of the values that it may hold. */
import type { TypedColumn } from "@/lib/engines/ddl/dialect";
import type { TypeMeaning } from "@/lib/engines/types/meaning";
import { wordsOf } from "@/lib/formats/orm/names";
import type { ColumnType } from "@/lib/schema/column-type";
import type { EngineId } from "@/lib/schema/model";
import type { SampleValue } from "../result";
import type { Cell } from "./cell";
import { scaleOf, type Scale } from "./scale";

export type Draw = (cell: Cell) => SampleValue;

/** Planning narrows it, and nothing changes it once rows are made. */
export interface Field {
  readonly at: number;
  readonly column: TypedColumn;
  readonly meaning: TypeMeaning;
  /** What lies under any domains. */
  readonly type: ColumnType;
  /** The words of its name, with spaces between them. */
  readonly words: string;
  readonly scale?: Scale;
  min: number;
  max: number;
  minLength: number;
  maxLength: number;
  /** The only values that it takes. */
  choices?: readonly SampleValue[];
  isRequired: boolean;
  nullRate?: number;
  /** It is a key by itself. */
  isUnique?: true;
  /** It counts its rows. */
  numbering?: { readonly start: number; readonly step: number };
  /** It is one end of a period that must overlap no other row's. */
  slot?: 0 | 1;
  /** It is text that some expression reads as this, and fails on otherwise. */
  readAs?: TypeMeaning["kind"];
  /** It is JSON, and has to have these keys. */
  jsonKeys?: readonly string[];
  /** The request's own generator. */
  given?: Draw;
}

export function fieldOf(column: TypedColumn, at: number, type: ColumnType, engine: EngineId): Field {
  const name = type.name.toLowerCase();
  const [digits = NaN, decimals = NaN] = type.args.map(Number);
  // MySQL's `float(5,2)` and Oracle's `NUMBER(3)` hold no more digits than a decimal would.
  const hasDigits = column.meaning.kind === "float" ? decimals >= 0 : name === "number" && digits > 0;
  const held: TypeMeaning =
    hasDigits && /float|integer/.test(column.meaning.kind)
      ? { kind: "decimal", precision: digits, scale: decimals || 0 }
      : column.meaning;
  const scale = scaleOf(held, name, engine, column.name);
  return {
    at,
    column,
    meaning: column.meaning,
    type,
    words: wordsOf(column.name).join(" "),
    scale,
    min: scale?.min ?? -Infinity,
    max: scale?.max ?? Infinity,
    minLength: 0,
    maxLength: ("length" in held ? held.length : undefined) ?? (name === "tinytext" ? 255 : Infinity),
    choices: held.kind === "enum" ? held.values : undefined,
    isRequired: column.notNull === true,
  };
}
