/** The part of a schema that EF Core can map, with a name and a .NET type for everything. */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { words } from "@/lib/engines/sql/words";
import { describeEnd } from "@/lib/schema/elements";
import type { Enum, Reference } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { classOf, navigationsOf } from "../linq/code-names";
import { entitiesOf, type Entity, type Naming, type Relation } from "../orm/entities";
import type { OrmLosses } from "../orm/losses";
import { pascalCase, wordsOf, type NameSet } from "../orm/names";
import { memberName, typeName } from "./identifiers";
import type { Settings } from "./settings";
import { clrTypeOf, isInteger, ROUTINE_TYPES, USED_TYPES, withOlderTypes, type ClrType } from "./types";
import { viewTables } from "./views";

export const OBJECT_MEMBERS = [
  ...words("Equals GetHashCode GetType ToString MemberwiseClone ReferenceEquals Finalize"),
];

const LINQ_NAMES: Naming["given"] = {
  type: (table) => typeName(classOf(table)),
  relations: ({ settings }, child, parent, isSingle) =>
    navigationsOf(child, parent, isSingle, settings).map((name) => memberName(name, "related")),
};

export class Model {
  readonly entities: readonly Entity[];
  readonly enums: ReadonlyMap<string, { readonly name: string; readonly source: Enum }>;
  readonly views: ReadonlySet<string>;
  readonly typeNames: NameSet;
  /** Foreign keys' columns, each with the one that it refers to. */
  readonly principals = new Map<TypedColumn, TypedColumn>();

  constructor(
    readonly schema: TypedSchema,
    readonly settings: Settings,
    readonly losses: OrmLosses,
    hasRoutines: boolean,
  ) {
    const views = viewTables(schema, losses);
    this.views = new Set(views.map(nameKey));
    const enumKeys = new Set(schema.enums.map(nameKey));
    const provisional = (column: TypedColumn) =>
      clrTypeOf(
        column,
        settings.engine,
        enumKeys.has(nameKey(column.type)) ? nameKey(column.type) : undefined,
      );
    // A partition's rows are reached through its parent.
    const tables = [...schema.tables.filter((it) => !it.partitionOf), ...views].map((table) =>
      this.withMappedColumns(table, provisional),
    );
    const byKey = new Map(tables.map((table) => [nameKey(table), table]));
    const references = schema.references.filter((it) => this.admit(it, byKey, provisional));
    const { entities, typeNames } = entitiesOf(
      { ...schema, tables, references },
      {
        type: (name) => pascalCase(name),
        field: (name, column) =>
          settings.keepsNames
            ? memberName(column.settings?.linq_member ?? column.name)
            : pascalCase(name, "column"),
        given: settings.keepsNames ? LINQ_NAMES : undefined,
        relation: (name) => pascalCase(name, "related"),
        reservedTypes: [
          ...words(USED_TYPES),
          ...(hasRoutines ? words(ROUTINE_TYPES) : []),
          settings.context,
          ...settings.contextNamespace.split("."),
          ...settings.entityNamespace.split("."),
        ],
        reservedMembers: (owner) => [owner, ...OBJECT_MEMBERS],
      },
    );
    this.entities = entities;
    this.typeNames = typeNames;
    this.enums = new Map(
      schema.enums.map((source) => {
        const name = pascalCase(wordsOf(source.name), "enum");
        return [nameKey(source), { name: typeNames.take(name, `${name}Enum`), source }];
      }),
    );
  }

  private withMappedColumns(
    table: TypedTable,
    typeOf: (column: TypedColumn) => ClrType | undefined,
  ): TypedTable {
    for (const { name } of table.columns.filter((it) => !typeOf(it)))
      this.losses.gather(
        "unmapped-type",
        "Left out, since the provider has no .NET type for it",
        subjectOf(table, name),
      );
    const columns = table.columns.filter(typeOf).map((column) => ({ ...column }));
    const hasKey = table.primaryKey?.columns.every((name) => columns.some((it) => it.name === name));
    if (table.primaryKey && !hasKey)
      this.losses.lacks("keys on columns that it cannot map", subjectOf(table));
    return { ...table, columns, primaryKey: hasKey ? table.primaryKey : undefined };
  }

  /** Whether EF Core can hold the foreign key. One that it can is entered in `principals`. */
  private admit(
    { from, to }: Reference,
    tables: ReadonlyMap<string, TypedTable>,
    typeOf: (column: TypedColumn) => ClrType | undefined,
  ): boolean {
    const lacks = (what: string) => this.losses.lacks(what, describeEnd(from)) ?? false;
    const [own, others] = [from, to].map(({ table, columns }) =>
      columns.flatMap((name) => tables.get(nameKey(table))?.columns.find((it) => it.name === name) ?? []),
    ) as [TypedColumn[], TypedColumn[]];
    if (own.length < from.columns.length || others.length < own.length)
      return lacks("foreign keys on columns that it does not map");
    if (!tables.get(nameKey(to.table))!.primaryKey) return lacks("foreign keys to keyless tables");
    if (others.some((it) => !it.notNull)) return lacks("foreign keys to nullable columns");
    if (new Set(own).size < own.length) return lacks("foreign keys with a column twice");
    const areAlike = (a: ClrType, b: ClrType) => a.name === b.name || (isInteger(a) && isInteger(b));
    if (!own.every((it, at) => areAlike(typeOf(it)!, typeOf(others[at]!)!)))
      return lacks("foreign keys between different types");
    own.forEach((column, at) => this.principals.set(column, others[at]!));
    return true;
  }

  /** A foreign key's property must have the type of the key's, even where the column is a narrower integer. */
  typeOf(column: TypedColumn): ClrType {
    const seen = new Set<TypedColumn>();
    let root = column;
    for (; this.principals.has(root) && !seen.has(root); root = this.principals.get(root)!) seen.add(root);
    const type = clrTypeOf(root, this.settings.engine, this.enums.get(nameKey(root.type))?.name)!;
    return this.settings.keepsNames ? withOlderTypes(type) : type;
  }
}

export const propertiesOf = ({ fields }: Entity, columns: readonly string[]) =>
  columns.map((column) => fields.get(column)!.name);

export const isRequired = ({ fields }: Entity, { from }: Reference) =>
  from.columns.every((column) => fields.get(column)!.column.notNull);

/** A junction that nothing refers to has no class, and only joins the two sides' collections. */
export const isHidden = ({ isJunction, relations }: Entity) => isJunction && relations.length === 2;

/** Nothing can navigate to a keyless entity. */
export const isNavigable = ({ target, through }: Relation) =>
  through ? isHidden(through.entity) : !isHidden(target) && target.table.primaryKey !== undefined;
