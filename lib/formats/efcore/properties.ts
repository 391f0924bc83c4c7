import { subjectOf, type TypedColumn } from "@/lib/engines/ddl/dialect";
import { nameKey } from "@/lib/schema/names";
import type { Entity } from "../orm/entities";
import { defaultOf } from "../orm/fitted";
import { call, given, literal, type Maybe } from "./csharp";
import type { Model } from "./model";
import { isConventional, isInteger, type ClrType } from "./types";

/** By what a LINQ to SQL file says of a column that the database fills. */
const GENERATED = new Map([
  ["insert", "ValueGeneratedOnAdd()"],
  ["always", "ValueGeneratedOnAddOrUpdate()"],
  ["version", "IsRowVersion()"],
]);

function defaultCall(column: TypedColumn, type: ClrType, { settings }: Model): Maybe {
  const found = defaultOf(column, settings.engine);
  if (found?.kind === "string" && type.name === "string")
    return call("HasDefaultValue", literal(found.value));
  if (found?.kind === "boolean" && /^(?:true|false)$/.test(found.value))
    return call("HasDefaultValue", found.value);
  if (found?.kind === "number" && /^-?\d{1,9}$/.test(found.value)) {
    const suffix = { int: "", long: "L", decimal: "m" }[type.name];
    if (suffix !== undefined) return call("HasDefaultValue", found.value + suffix);
  }
  return found && call("HasDefaultValueSql", literal(found.sql));
}

function identityCall(
  { identity, type, name }: TypedColumn,
  { table }: Entity,
  { settings, losses }: Model,
): Maybe {
  if (!identity) return undefined;
  if (identity.options)
    losses.gather("identity-options", "Its numbering options are left out", subjectOf(table, name));
  if (settings.engine === "mssql") return "UseIdentityColumn()";
  if (settings.engine !== "postgres") return "ValueGeneratedOnAdd()";
  if (type.spelling.endsWith("serial")) return "UseSerialColumn()";
  return identity.always ? "UseIdentityAlwaysColumn()" : "UseIdentityByDefaultColumn()";
}

/** What EF Core's conventions would not say of the column. */
export function propertyCalls(entity: Entity, name: string, column: TypedColumn, model: Model): string[] {
  const { engine, nullable } = model.settings;
  const { meaning, generated, collation, note } = column;
  const type = model.typeOf(column);
  const isEnum = model.enums.has(nameKey(column.type));
  const value = defaultCall(column, type, model);
  const identity = identityCall(column, entity, model);
  const filled = GENERATED.get(column.settings?.linq_generated ?? "");
  if (column.settings?.linq_type)
    model.losses.gather(
      "own-type",
      "The property has the column's type, since the application's own is not in the schema",
      subjectOf(entity.table, column.name),
    );
  const isOnlyKey = entity.table.primaryKey?.columns.join("\0") === column.name;
  // EF Core takes a lone integer or Guid key for one that is generated.
  const isMistaken =
    isOnlyKey && (isInteger(type) || type.name === "Guid") && !identity && !value && !generated && !filled;
  const hasLength = (meaning.kind === "text" || meaning.kind === "binary") && meaning.length !== undefined;
  const isPlain = isEnum || isConventional(type, column, engine) || column.type.spelling === "";
  const spelling = column.type.spelling.replace(/^(small|big)?serial$/, (_, size?: string) =>
    size ? `${size}int` : "integer",
  );
  return given([
    !nullable && type.isReference && column.notNull && "IsRequired()",
    isMistaken && "ValueGeneratedNever()",
    identity,
    filled,
    meaning.kind === "rowversion" && "IsRowVersion()",
    column.onUpdate && "ValueGeneratedOnAddOrUpdate()",
    hasLength && call("HasMaxLength", String(meaning.length)),
    value,
    generated && call("HasComputedColumnSql", literal(generated.expression), `stored: ${!generated.virtual}`),
    collation && call("UseCollation", literal(collation)),
    note && call("HasComment", literal(note)),
    !isPlain && call("HasColumnType", literal(spelling)),
    name !== column.name && call("HasColumnName", literal(column.name)),
  ]);
}
