/** A field as a column. The code names no engine, so the types are ones that every engine's DDL can be made from. */
import { parseColumnType } from "@/lib/schema/column-type";
import { flag } from "@/lib/schema/fields";
import type { Column } from "@/lib/schema/model";
import type { Program } from "../go/program";
import { shapeOf, type Shape } from "../go/shapes";
import { isKeyOption, type Member } from "./structs";

const BY_LIBRARY: readonly (readonly [RegExp, string])[] = [
  [/UUID$/, "uuid"],
  [/Decimal$|^pgtype\.Numeric$/, "numeric"],
  [/^json\.RawMessage$|JSON|Jsonb$/, "jsonb"],
  [/\.Date$/, "date"],
  [/^pgtype\.Timestamp$/, "timestamp"],
  [/^net\.IP$|^netip\.Addr$/, "inet"],
  [/^pq\.StringArray$/, "text[]"],
  [/^pq\.Int64Array$/, "bigint[]"],
  [/^pq\.Int32Array$|^pq\.IntArray$/, "integer[]"],
  [/^pq\.Float64Array$/, "double precision[]"],
  [/^(?:pq\.BoolArray)$/, "boolean[]"],
  [/^(?:pgtype|nulls)\.Bool$/, "boolean"],
  [/^pgtype\.Int2$/, "smallint"],
  [/^(?:pgtype\.Int4|nulls\.Int(?:32)?)$/, "integer"],
  [/^(?:pgtype\.Int8|nulls\.Int64)$/, "bigint"],
  [/^(?:pgtype\.Float[48]|nulls\.Float(?:32|64))$/, "double precision"],
  [/^nulls\.String$/, "text"],
  [/^nulls\.Time$|^types\.DateTime$/, "timestamptz"],
];
const PLAIN = { bool: "boolean", string: "text", time: "timestamptz", bytes: "bytea" };
const NULLABLE = /(?:^|\.)(?:Null|Optional)|^(?:nulls?|zero|pgtype|optional)\.|Array$/;
/** The options that the column itself shows, or that say nothing of it. */
const SHOWN = /^(?:nullable|not_?null|unique|auto_?increment|omitempty|size:\d+)$/;

function sqlTypeOf({ kind, bits, library = "", element }: Shape): string | undefined {
  const known = BY_LIBRARY.find(([names]) => names.test(library))?.[1];
  if (known || kind === "unknown") return known;
  if (kind === "int" || kind === "uint")
    return /^u?int$/.test(library) || bits === 32 ? "integer" : bits === 64 ? "bigint" : "smallint";
  if (kind === "float") return bits === 32 ? "real" : "double precision";
  const inner = element && !element.element && sqlTypeOf(element);
  if (inner && inner !== "jsonb") return `${inner}[]`;
  return kind === "struct" || kind === "list" || kind === "other" ? "jsonb" : PLAIN[kind];
}

/** What is stored for `Nullable[T]`, or for a struct that only wraps a value such as `sql.NullString`. */
function storedShape({ field: { type }, file, shape }: Member, program: Program): Shape {
  if (type.kind === "name" && type.argument && NULLABLE.test(program.libraryName(file, type)))
    return shapeOf(program, file, type.argument);
  const [only, second] = shape.body?.fields ?? [];
  const isWrapper = only && (second ? second.name === "Valid" : only.isEmbedded);
  return isWrapper ? shapeOf(program, shape.body!.file, only.type) : shape;
}

export const hasSqlType = (member: Member, program: Program) =>
  sqlTypeOf(storedShape(member, program)) !== undefined;

export function columnOf(name: string, member: Member, program: Program): Column {
  const { field, file, options } = member;
  const shape = storedShape(member, program);
  const spelling = sqlTypeOf(shape);
  if (!spelling) {
    const message = `The source of ${shape.library} is not here, so ${field.name} is read as text.`;
    program.report("unresolved-type", message, field.place);
  }
  const has = (option: RegExp) => options.some((it) => option.test(it));
  const size = options.find((it) => /^size:\d+$/.test(it))?.slice("size:".length);
  const typeName = field.type.kind === "name" ? program.libraryName(file, field.type) : "";
  const canBeNull =
    field.isPointer ||
    has(/^nullable$/) ||
    /^(?:bytes|list|other)$/.test(shape.kind) ||
    [typeName, shape.library ?? ""].some((it) => NULLABLE.test(it));
  const rest = options.filter((it) => !SHOWN.test(it) && !isKeyOption(it));
  return {
    name,
    type: parseColumnType(size && spelling === "text" ? `varchar(${size})` : (spelling ?? "text")),
    notNull: flag(!canBeNull || has(/^not_?null$/)),
    identity: has(/^auto_?increment$/) ? {} : undefined,
    note: field.note,
    settings: rest.length > 0 ? { go_db_options: rest.join() } : undefined,
  };
}
