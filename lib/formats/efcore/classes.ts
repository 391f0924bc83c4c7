import type { Enum } from "@/lib/schema/model";
import type { Entity, Relation } from "../orm/entities";
import { NameSet, pascalCase, wordsOf } from "../orm/names";
import { block, documented, literal, paragraphs, usings, type Maybe } from "./csharp";
import type { EntityClass } from "./hierarchy";
import { isNavigable, isRequired, type Model } from "./model";
import type { Settings } from "./settings";
import type { ClrType } from "./types";

export const sourceFile = (
  { nullable }: Settings,
  namespaces: readonly Maybe[],
  namespace: string,
  ...body: Maybe[]
) =>
  `${paragraphs([`#nullable ${nullable ? "enable" : "disable"}`, usings(namespaces), `namespace ${namespace};`, ...body])}\n`;

export const declared = (
  { name, isReference }: ClrType,
  notNull: boolean | undefined,
  { nullable }: Settings,
) => (!notNull && (nullable || !isReference) ? `${name}?` : name);

export const property = (type: ClrType, name: string, notNull: boolean | undefined, settings: Settings) =>
  `${declared(type, notNull, settings)} ${name} { get; set; }${notNull && type.isReference && settings.nullable ? " = null!;" : ""}`;

export function entityClass(
  entity: Entity,
  { name, base, isAbstract, fields: own }: EntityClass,
  model: Model,
): string {
  const { settings } = model;
  const navigation = ({ kind, name, target, reference }: Relation) =>
    kind === "hasMany" || kind === "manyToMany"
      ? `ICollection<${target.name}> ${name} { get; set; } = new List<${target.name}>();`
      : property(
          { name: target.name, isReference: true },
          name,
          kind === "belongsTo" && isRequired(entity, reference),
          settings,
        );
  const fields = own.map((field) => ({ ...field, type: model.typeOf(field.column) }));
  const members = [
    ...fields.map(({ name, column, type }) =>
      documented(column.note, `public ${property(type, name, column.notNull, settings)}`),
    ),
    ...(base ? [] : entity.relations).filter(isNavigable).map((it) => `public virtual ${navigation(it)}`),
  ];
  const head = `public ${isAbstract ? "abstract " : ""}partial class ${name}${base ? ` : ${base}` : ""}`;
  return sourceFile(
    settings,
    ["System", "System.Collections.Generic", ...fields.map(({ type }) => type.namespace)],
    settings.entityNamespace,
    documented(base ? undefined : entity.table.note, block(head, members)),
  );
}

export function enumType(name: string, { values, note }: Enum, settings: Settings): string {
  const names = new NameSet([name]);
  const members = values.map((value) =>
    documented(
      value.note,
      `[PgName(${literal(value.name)})]\n${names.take(pascalCase(wordsOf(value.name), "value"))},`,
    ),
  );
  const code = documented(note, block(`public enum ${name}`, members));
  return sourceFile(settings, ["NpgsqlTypes"], settings.entityNamespace, code);
}
