import { signedBytes, type TypeMeaning } from "@/lib/engines/types/meaning";

export interface FieldType {
  readonly type: string;
  readonly format?: string;
  readonly maxLength?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly enum?: readonly string[];
  readonly items?: FieldType;
}

/** The specification has a fixed list of types. Nothing, where none of them means this. */
export function fieldType(meaning: TypeMeaning): FieldType | undefined {
  switch (meaning.kind) {
    case "integer": {
      const bytes = signedBytes(meaning);
      return bytes > 8
        ? { type: "decimal", precision: 20, scale: 0 }
        : { type: bytes > 4 ? "bigint" : "int" };
    }
    case "decimal":
      return { type: "decimal", precision: meaning.precision, scale: meaning.scale };
    case "float":
      return { type: meaning.bytes === 4 ? "float" : "double" };
    case "text":
      return { type: (meaning.length ?? meaning.isShort) ? "varchar" : "text", maxLength: meaning.length };
    case "binary":
    case "rowversion":
      return { type: "bytes" };
    case "timestamp":
      return { type: meaning.zoned ? "timestamp_tz" : "timestamp_ntz" };
    case "uuid":
      return { type: "string", format: "uuid" };
    case "enum":
      return { type: "string", enum: [...new Set(meaning.values)] };
    case "set":
      return { type: "array", items: fieldType({ ...meaning, kind: "enum" }) };
    case "array": {
      const items = meaning.element.kind === "unknown" ? { type: "variant" } : fieldType(meaning.element);
      return items && { type: "array", items };
    }
    case "boolean":
    case "date":
    case "time":
    case "json":
      return { type: meaning.kind };
    default:
      return undefined;
  }
}
