/** What the model asks of one column's cells. */
import type { Meanings } from "@/lib/engines/ddl/meanings";
import { isNumeric, type TypeMeaning } from "@/lib/engines/types/meaning";
import {
  ANVIL_SETTINGS,
  delimiterOf,
  parseFlag,
  requirementOfColumn,
  sourceColumnsOf,
  type Requirement,
} from "@/lib/schema/anvil-settings";
import type { Column, EngineId, Table } from "@/lib/schema/model";
import { fault, type ValueReader } from "../values/fault";
import { valueReader, type ValueStyle } from "../values/value-reader";

export interface ColumnRules {
  readonly name: string;
  readonly type: TypeMeaning;
  readonly required: Requirement;
  /** The database gives it a value where the file has none. */
  readonly isAutomatic: boolean;
  readonly ignoresCase: boolean;
  readonly delimiter?: string;
  /** The columns that it is a hash of. */
  readonly sources: readonly string[];
  reader(style: ValueStyle): ValueReader;
}

export interface ModelContext {
  readonly engine?: EngineId;
  readonly meanings: Meanings;
  readonly isAnvil: boolean;
}

export const ENTITY_ID = /^[\p{L}\p{N}_.-]+$/u;
const INVALID_ID = fault("invalid-id", 'An id in AnVIL has only letters, digits, "_", "-" and ".".');
const NOT_A_PATH = fault("wrong-type", "This is not a path in a bucket, such as gs://bucket/file.");

function ignoresCase({ type, collation, options }: Column, table: Table, engine?: EngineId): boolean {
  if (/^citext$/i.test(type.name)) return true;
  const said = collation ?? (engine === "mysql" ? `${options} ${table.options}` : "");
  if (/_ci(?![a-z])|nocase/i.test(said)) return true;
  return (engine === "mysql" || engine === "mssql") && !/_(?:cs|bin2?)(?![a-z])|binary/i.test(said);
}

/** Some names stand for the nearest type that other engines have, which takes less than they do. */
function typeOf({ type }: Column, { meanings, engine }: ModelContext): TypeMeaning {
  const meaning = meanings.of(type);
  const name = type.name.toLowerCase();
  const isBuiltIn = type.dimensions === 0 && !meanings.ownType(type);
  if (isBuiltIn && (/^(?:hstore|variant)$/.test(name) || (engine === "postgres" && name === "money")))
    return { kind: "unknown" };
  if (engine === "sqlite" && meaning.kind === "integer") return { kind: "integer", bytes: 8 };
  return engine === "mysql" && meaning.kind === "time" ? { kind: "unknown" } : meaning;
}

const followedBy =
  (read: ValueReader, next: ValueReader): ValueReader =>
  (text) => {
    const value = read(text);
    return typeof value === "string" ? next(value) : value;
  };

function boundsReader(least: number, most: number): ValueReader {
  const low = fault("out-of-range", `This is below the minimum of ${least}.`);
  const high = fault("out-of-range", `This is above the maximum of ${most}.`);
  return (value) => (Number(value) < least ? low : Number(value) > most ? high : value);
}

/** `tinyint(1)` is mostly a flag, but holds any small number. */
function flagOrNumber(style: ValueStyle): ValueReader {
  const [flag, number] = [
    valueReader({ kind: "boolean" }, style),
    valueReader({ kind: "integer", bytes: 1 }, style),
  ];
  return (text) => {
    const value = flag(text);
    return typeof value === "string" ? String(Number(value === "TRUE")) : number(text);
  };
}

export function columnRules(column: Column, table: Table, context: ModelContext): ColumnRules {
  const { name, settings } = column;
  const type = typeOf(column, context);
  const domains = context.meanings.domainsOf(column.type);
  const filler = column.default ?? domains.find((it) => it.default)?.default;
  const isKey = table.primaryKey?.columns.includes(name) ?? false;

  const isTiny = type.kind === "boolean" && /^tinyint/i.test(column.type.name);

  const further: ValueReader[] = [];
  const [least, most] = [ANVIL_SETTINGS.min, ANVIL_SETTINGS.max].map((it) =>
    parseFloat(settings?.[it] ?? ""),
  );
  if (!Number.isNaN(least) || !Number.isNaN(most)) further.push(boundsReader(least!, most!));
  if (parseFlag(settings?.[ANVIL_SETTINGS.bucketPath] ?? ""))
    further.push((value) => (/^[a-z][a-z\d]*:\/\/./i.test(value) ? value : NOT_A_PATH));
  if (context.isAnvil && name === `${table.name}_id`)
    further.push((value) => (ENTITY_ID.test(value) ? value : INVALID_ID));

  return {
    name,
    type,
    required:
      isKey ||
      (context.engine !== "mssql" && domains.some((it) => it.notNull)) ||
      requirementOfColumn(column),
    isAutomatic:
      Boolean(column.identity ?? column.generated) ||
      (filler !== undefined && filler.kind !== "null") ||
      type.kind === "rowversion" ||
      /^(?:small|big)?serial[248]?$/i.test(column.type.spelling),
    ignoresCase: !isNumeric(type) && type.kind !== "binary" && ignoresCase(column, table, context.engine),
    delimiter: delimiterOf(column),
    sources: sourceColumnsOf(column),
    reader: (style) => further.reduce(followedBy, isTiny ? flagOrNumber(style) : valueReader(type, style)),
  };
}
