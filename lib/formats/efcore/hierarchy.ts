/** The classes that are stored in one table. There are several only where a LINQ to SQL file has inheritance. */
import { subjectOf, type TypedColumn } from "@/lib/engines/ddl/dialect";
import { subclassesOf } from "../linq/code-names";
import type { Entity } from "../orm/entities";
import { chain, literal } from "./csharp";
import { typeName } from "./identifiers";
import type { Model } from "./model";
import { isInteger, type ClrType } from "./types";

export interface Field {
  readonly name: string;
  readonly column: TypedColumn;
}

export interface EntityClass {
  readonly name: string;
  readonly base?: string;
  readonly isAbstract?: boolean;
  readonly fields: Field[];
}

export interface Hierarchy {
  readonly entity: Entity;
  /** The root comes first. */
  readonly classes: readonly EntityClass[];
  /** The statement that tells EF Core which rows are whose. */
  readonly discriminator?: string;
}

function constantOf(code: string, type: ClrType): string | undefined {
  if (type.name === "string") return literal(code);
  if (type.name === "bool") return String(/^(?:true|1)$/i.test(code));
  if (type.name === "Guid") return `new Guid(${literal(code)})`;
  return isInteger(type) && /^-?\d{1,18}$/.test(code) ? code : undefined;
}

export function hierarchyOf(entity: Entity, model: Model): Hierarchy {
  const { table, relations } = entity;
  const fields = [...entity.fields.values()];
  const plain = { entity, classes: [{ name: entity.name, fields }] };
  const subclasses = subclassesOf(table);
  if (subclasses.length === 0) return plain;

  const tag = fields.find(({ column }) => column.settings?.linq_discriminator);
  const given = [table.settings?.linq_code, ...subclasses.map(({ code }) => code)];
  const codes = given.map((code) =>
    tag && code !== undefined ? constantOf(code, model.typeOf(tag.column)) : undefined,
  );
  if (!tag || given.some((code, at) => code !== undefined && !codes[at]) || !codes.some(Boolean))
    return model.losses.lacks("subclasses without a discriminator's value", subjectOf(table)) ?? plain;

  const root: EntityClass = { name: entity.name, isAbstract: !codes[0], fields: [] };
  const classes = [root];
  const byName = new Map<string | undefined, EntityClass>();
  for (const [at, { name, base }] of subclasses.entries()) {
    const wanted = typeName(name);
    const isMember = fields.some((it) => it.name === wanted);
    const own = model.typeNames.take(isMember ? `${wanted}Entity` : wanted);
    classes.push({
      name: own,
      base: (byName.get(base) ?? root).name,
      isAbstract: !codes[at + 1],
      fields: [],
    });
    byName.set(name, classes.at(-1)!);
  }
  // Keys, indexes and relations are configured on the root, which must have their properties.
  const shared = new Set([
    tag.column.name,
    ...[table.primaryKey ?? [], table.uniqueKeys].flat().flatMap(({ columns }) => columns),
    ...table.indexes.flatMap(({ parts, include = [] }) => [...parts.map(({ value }) => value), ...include]),
    ...relations.flatMap(({ kind, reference }) => reference[kind === "belongsTo" ? "from" : "to"].columns),
  ]);
  for (const field of fields) {
    const { name, settings } = field.column;
    ((!shared.has(name) && byName.get(settings?.linq_class)) || root).fields.push(field);
  }
  const values = classes.map(({ name }, at) => codes[at] && `HasValue<${name}>(${codes[at]})`);
  return { entity, classes, discriminator: chain(`entity.HasDiscriminator(e => e.${tag.name})`, values) };
}
