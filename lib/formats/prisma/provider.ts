import type { ColumnType } from "@/lib/schema/column-type";
import type { EngineId, Index, Key, Schema } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import type { ReadResult } from "../format";

export type Scalar =
  "String" | "Int" | "BigInt" | "Float" | "Decimal" | "Boolean" | "DateTime" | "Json" | "Bytes";

export interface FieldType {
  /** As a field states it: a scalar, an enum's name or `Unsupported("…")`. */
  readonly name: string;
  readonly kind: Scalar | "enum" | "unsupported";
  readonly list: boolean;
  /** What follows `@db.`, unless the scalar's own default says it. */
  readonly native?: string;
  /** The type itself numbers the column, as `serial` does. */
  readonly increments?: true;
  /** For an enum: each value's name in Prisma. */
  readonly values?: ReadonlyMap<string, string>;
}

/** How one database differs from the others in Prisma. */
export interface Provider {
  readonly engine: EngineId;
  /** The datasource's `provider`. */
  readonly name: string;
  /** Gives every column the type that it has in the engine's DDL, so that the two agree. */
  fitTypes(schema: Schema): Promise<ReadResult>;
  fieldType(type: ColumnType): FieldType;
  /** The type without its numbering: `integer` for `serial`. */
  storedType(type: ColumnType): ColumnType;
  /** `Index.method` to Prisma's `type`. */
  readonly indexTypes: ReadonlyMap<string, string>;
  /** Whether Prisma accepts the field in such an index. `method` is absent for the default one and for keys. */
  canIndex(type: FieldType, method?: string, operatorClass?: string): boolean;
  /** Prisma's own name for an operator class, if it has one for such a field. */
  operatorClass(name: string, type: FieldType, method?: string): string | undefined;
  /** The sequence, if all that the expression does is to take its next value. */
  sequenceOfDefault(expression: string): QualifiedName | undefined;
  quoteLiteral(text: string): string;
  readonly maxNameBytes: number;
  clipName(name: string, bytes: number): string;
  /** What the database calls the things that a schema leaves unnamed. */
  readonly unnamed: {
    primaryKey(table: string, isTaken: IsTaken): string;
    uniqueKey(table: string, key: Key, isTaken: IsTaken): string;
    index(table: string, index: Index, isTaken: IsTaken): string;
    foreignKey(table: string, columns: readonly string[], isTaken: IsTaken): string;
    sequence(table: string, column: string): string;
  };
}

export type IsTaken = (name: string) => boolean;
