/** An entity's part of `OnModelCreating`. */
import { describeIndex } from "@/lib/engines/ddl/fit-features";
import { describeEnd } from "@/lib/schema/elements";
import { indexPartsOf } from "@/lib/schema/keys";
import type { Index, Reference } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Entity, Relation } from "../orm/entities";
import { NameSet } from "../orm/names";
import { block, call, chain, given, indented, lambda, literal, type Maybe } from "./csharp";
import type { Field, Hierarchy } from "./hierarchy";
import { isHidden, isNavigable, isRequired, propertiesOf, type Model } from "./model";
import { propertyCalls } from "./properties";

const DELETE_BEHAVIORS: Readonly<Record<string, string>> = {
  cascade: "Cascade",
  restrict: "Restrict",
  "set null": "SetNull",
};
const MYSQL_METHODS: Readonly<Record<string, string>> = { fulltext: "IsFullText()", spatial: "IsSpatial()" };

/** An entity without a class has only names for its properties. */
function selector(entity: Entity, columns: readonly string[], parameter: string): string {
  const names = propertiesOf(entity, columns);
  return isHidden(entity) ? names.map(literal).join(", ") : lambda(parameter, names);
}

function tableCall({ table }: Entity, { views }: Model): string {
  const names = [table.name, table.schema].map((it) => it && literal(it));
  if (views.has(nameKey(table))) return call("ToView", ...names);
  const taken = new NameSet(table.checks.flatMap(({ name }) => name ?? []));
  const extras = given([
    table.note && call("tb.HasComment", literal(table.note)),
    ...table.checks.map(({ name, column, expression }) =>
      call(
        "tb.HasCheckConstraint",
        literal(name ?? taken.take(given(["CK", table.name, column]).join("_"))),
        literal(expression),
      ),
    ),
  ]);
  const body =
    extras.length > 1
      ? block("tb =>", [extras.map((it) => `${it};`).join("\n")])
      : extras[0] && `tb => ${extras[0]}`;
  return call("ToTable", ...names, body);
}

function indexStatements(entity: Entity, builder: string, { settings: { engine }, losses }: Model): string[] {
  const { table, fields } = entity;
  const indexes: Index[] = [
    ...table.uniqueKeys.map((key) => ({ ...key, unique: true as const, parts: indexPartsOf(key) })),
    ...table.indexes,
  ];
  const taken = new NameSet(indexes.flatMap(({ name }) => name ?? []));
  return indexes.flatMap((index) => {
    const { parts, unique, where, method = "btree", include } = index;
    const columns = parts.map(({ value }) => value);
    const isMapped = [...columns, ...(include ?? [])].every((it) => fields.has(it));
    if (
      !isMapped ||
      parts.length === 0 ||
      new Set(columns).size < parts.length ||
      parts.some((it) => it.kind !== "column")
    )
      return (
        losses.lacks("indexes on anything but distinct mapped columns", describeIndex(table, index)) ?? []
      );
    const methodCall = {
      postgres: call("HasMethod", literal(method)),
      mysql: MYSQL_METHODS[method],
      mssql: method === "clustered" && "IsClustered()",
      sqlite: undefined,
    }[engine];
    if (!methodCall && method !== "btree") losses.lacks("index methods", describeIndex(table, index));
    const each = <Value>(name: string, values: Value[], print: (value: Value) => string) =>
      values.some(Boolean) && call(name, ...values.map(print));
    // SQL Server's provider would filter a unique index on nullable columns.
    const refusesFilter =
      engine === "mssql" && unique && columns.some((it) => !fields.get(it)!.column.notNull);
    const properties = selector(entity, columns, "e");
    const name = literal(index.name ?? taken.take(["IX", table.name, ...columns].join("_")));
    return chain(
      call(`${builder}.HasIndex`, isHidden(entity) ? `new[] { ${properties} }` : properties, name),
      [
        unique && "IsUnique()",
        each(
          "IsDescending",
          parts.map((it) => it.descending ?? false),
          String,
        ),
        where ? call("HasFilter", literal(where)) : refusesFilter && "HasFilter(null)",
        method !== "btree" && methodCall,
        each(
          "HasOperators",
          parts.map((it) => it.operatorClass ?? ""),
          literal,
        ),
        each(
          "HasPrefixLength",
          parts.map((it) => it.prefixLength ?? 0),
          String,
        ),
        include && call("IncludeProperties", selector(entity, include, "e")),
        index.nullsNotDistinct && engine === "postgres" && "AreNullsDistinct(false)",
      ],
    );
  });
}

/** `isSingle` is for a one-to-one relation, where the calls must say which side they mean. */
function foreignKeyCalls(
  child: Entity,
  parent: Entity,
  reference: Reference,
  isSingle: boolean,
  { losses }: Model,
): Maybe[] {
  const { from, to, name, onDelete = "no action", onUpdate = "no action" } = reference;
  if (onUpdate !== "no action") losses.lacks("ON UPDATE actions", describeEnd(from));
  if (onDelete === "set default") losses.lacks("ON DELETE SET DEFAULT", describeEnd(from));
  const behavior = DELETE_BEHAVIORS[onDelete] ?? "ClientSetNull";
  const conventional = isRequired(child, reference) ? "Cascade" : "ClientSetNull";
  const of = (method: string, side: Entity) => (isSingle ? `${method}<${side.name}>` : method);
  const isToPrimary = to.columns.join("\0") === parent.table.primaryKey!.columns.join("\0");
  return [
    !isToPrimary && call(of("HasPrincipalKey", parent), selector(parent, to.columns, "p")),
    call(of("HasForeignKey", child), selector(child, from.columns, "d")),
    behavior !== conventional && `OnDelete(DeleteBehavior.${behavior})`,
    name && call("HasConstraintName", literal(name)),
  ];
}

function relationStatement(entity: Entity, relation: Relation, model: Model): Maybe {
  const { kind, name, target, inverse, reference, through } = relation;
  const back = isNavigable(inverse) && lambda("p", [inverse.name]);
  if (kind === "belongsTo") {
    const isSingle = inverse.kind === "hasOne" && Boolean(back);
    const start = `entity.HasOne(d => d.${name}).${call(isSingle ? "WithOne" : "WithMany", back)}`;
    return chain(start, foreignKeyCalls(entity, target, reference, isSingle, model));
  }
  if (!through?.isOwner || !isNavigable(relation)) return undefined;
  const side = (parameter: string, parent: Entity, key: Reference) =>
    chain(
      `${parameter} => ${parameter}.HasOne<${parent.name}>().WithMany()`,
      foreignKeyCalls(through.entity, parent, key, false, model),
    );
  const args = [
    literal(through.entity.name),
    side("r", target, through.toTarget),
    side("l", entity, reference),
    block("j =>", [given(sectionsOf(through.entity, "j", model)).join("\n")]),
  ];
  return chain(`entity.HasMany(d => d.${name}).${call("WithMany", back)}`, [
    `UsingEntity<Dictionary<string, object>>(\n${indented(args.join(",\n"))})`,
  ]);
}

function propertyStatements(
  entity: Entity,
  builder: string,
  model: Model,
  fields: readonly Field[],
): string[] {
  return fields.flatMap(({ name, column }) => {
    const calls = propertyCalls(entity, name, column, model);
    if (isHidden(entity))
      return chain(`${builder}.IndexerProperty<${model.typeOf(column).name}>(${literal(name)})`, calls);
    return calls.length > 0 ? chain(`${builder}.Property(e => e.${name})`, calls) : [];
  });
}

function sectionsOf(
  entity: Entity,
  builder: string,
  model: Model,
  fields = [...entity.fields.values()],
): Maybe[] {
  const { primaryKey } = entity.table;
  const key = primaryKey
    ? chain(call(`${builder}.HasKey`, selector(entity, primaryKey.columns, "e")), [
        primaryKey.name && call("HasName", literal(primaryKey.name)),
        // A table has one clustered index, and the key takes it unless it is told not to.
        entity.table.indexes.some(({ method }) => method === "clustered") && "IsClustered(false)",
      ])
    : `${builder}.HasNoKey()`;
  const properties = propertyStatements(entity, builder, model, fields);
  const shape = [[key], [`${builder}.${tableCall(entity, model)}`], indexStatements(entity, builder, model)];
  const groups = isHidden(entity)
    ? [properties, ...shape]
    : [...shape, properties, ...entity.relations.map((it) => given([relationStatement(entity, it, model)]))];
  return groups.map((statements) => statements.map((it) => `${it};`).join("\n"));
}

export function configurationsOf({ entity, classes, discriminator }: Hierarchy, model: Model): string[] {
  return classes.flatMap(({ name, base, fields }) => {
    const sections = base
      ? [
          propertyStatements(entity, "entity", model, fields)
            .map((it) => `${it};`)
            .join("\n"),
        ]
      : [...sectionsOf(entity, "entity", model, fields), discriminator && `${discriminator};`];
    return sections.some(Boolean) ? `${block(`modelBuilder.Entity<${name}>(entity =>`, sections)});` : [];
  });
}
