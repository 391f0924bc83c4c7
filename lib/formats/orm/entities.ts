/** Tables as classes: a name for each table and column, and a named member on each side of every reference. */
import type { TypedColumn, TypedSchema, TypedTable } from "@/lib/engines/ddl/dialect";
import { areUnique, sameColumns, uniqueColumnLists } from "@/lib/schema/keys";
import type { Reference } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { NameSet, plural, singular, wordsOf } from "./names";

/** How a language spells names. Each function gives a valid name for any words, even for none. */
export interface Naming {
  readonly type: (words: readonly string[]) => string;
  readonly field: (words: readonly string[], column: TypedColumn) => string;
  readonly relation: (words: readonly string[]) => string;
  /** Keywords, and what the file imports. */
  readonly reservedTypes: Iterable<string>;
  /** Keywords, and what a model has from its base class. */
  readonly reservedMembers: (typeName: string) => Iterable<string>;
  /** Names that existing code has, which go before any other. Such code has a class for each junction too. */
  readonly given?: {
    readonly type: (table: TypedTable) => string;
    /** On the side that holds the foreign key, and on the other. */
    readonly relations: (
      reference: Reference,
      child: TypedTable,
      parent: TypedTable,
      isSingle: boolean,
    ) => readonly string[];
  };
}

export interface Entity {
  readonly name: string;
  readonly table: TypedTable;
  /** By the column's name, in the table's order. */
  readonly fields: ReadonlyMap<string, { readonly name: string; readonly column: TypedColumn }>;
  readonly relations: Relation[];
  /** Its columns are two foreign keys, which together are its primary key. */
  readonly isJunction: boolean;
}

export interface Relation {
  /** `belongsTo` is the side that holds the foreign key. */
  readonly kind: "belongsTo" | "hasOne" | "hasMany" | "manyToMany";
  readonly name: string;
  readonly target: Entity;
  /** For `manyToMany`, the one from the junction to this side. */
  readonly reference: Reference;
  /** The member on the other side. */
  readonly inverse: Relation;
  /** Another reference joins the same two tables, so the ORM must be told which is meant. */
  readonly isAmbiguous: boolean;
  /** `isOwner` is true on one of the two sides. */
  readonly through?: { readonly entity: Entity; readonly toTarget: Reference; readonly isOwner: boolean };
}

type Side = Omit<Relation, "name" | "inverse" | "target"> & {
  readonly names: readonly (readonly string[])[];
  readonly given?: string;
};

/** `author` for `author_id`. */
function roleOf({ from, to }: Reference): string[] {
  const stems = from.columns.map((column, at) => {
    const words = wordsOf(column);
    const isKeyWord =
      /^(?:id|uuid|key|code|fk|no)$/.test(words.at(-1) ?? "") ||
      words.at(-1) === wordsOf(to.columns[at]!).at(-1);
    return isKeyWord ? words.slice(0, -1) : words;
  });
  return stems.length === 1 ? stems[0]! : [];
}

/** `typeNames` can go on to name enums and the like. */
export function entitiesOf(schema: TypedSchema, naming: Naming): { entities: Entity[]; typeNames: NameSet } {
  const typeNames = new NameSet(naming.reservedTypes);
  const members = new Map<Entity, NameSet>();
  const leaving = new Map<string, Reference[]>(schema.tables.map((table) => [nameKey(table), []]));
  const references = schema.references.filter(({ from, to }) =>
    [from, to].every(({ table }) => leaving.has(nameKey(table))),
  );
  for (const reference of references) leaving.get(nameKey(reference.from.table))!.push(reference);
  const nounOf = ({ name }: { name: string }) => singular(wordsOf(name));

  function entityOf(table: TypedTable): Entity {
    const noun = nounOf(table);
    const choices = [
      noun,
      [...wordsOf(table.schema ?? ""), ...noun],
      wordsOf(table.name),
      [...noun, "model"],
    ].map(naming.type);
    const name = typeNames.take(naming.given?.type(table) ?? choices[0]!, ...choices);
    const taken = new NameSet(naming.reservedMembers(name));
    const fields = table.columns.map((column) => {
      const words = wordsOf(column.name);
      return [
        column.name,
        { name: taken.take(naming.field(words, column), naming.field([...words, "value"], column)), column },
      ] as const;
    });
    const keys = leaving.get(nameKey(table))!.map(({ from }) => from.columns);
    const all = table.columns.map((column) => column.name);
    const isJunction =
      !naming.given &&
      keys.length === 2 &&
      sameColumns(keys.flat(), all) &&
      sameColumns(table.primaryKey?.columns ?? [], all) &&
      keys.flat().length === new Set(keys.flat()).size;
    const entity = { name, table, fields: new Map(fields), relations: [], isJunction };
    members.set(entity, taken);
    return entity;
  }

  // Where two want one name, the default schema's gets it.
  const inTurn = schema.tables.toSorted(
    (a, b) => Number(a.schema !== undefined) - Number(b.schema !== undefined),
  );
  const byKey = new Map(inTurn.map((table) => [nameKey(table), entityOf(table)]));
  const at = ({ table }: Reference["from"]) => byKey.get(nameKey(table))!;
  const pairOf = ({ from, to }: Reference) =>
    [from, to]
      .map(({ table }) => nameKey(table))
      .sort()
      .join("\n");
  const counts = new Map<string, number>();
  for (const reference of references) counts.set(pairOf(reference), (counts.get(pairOf(reference)) ?? 0) + 1);

  function link(a: Entity, ofA: Side, b: Entity, ofB: Side): void {
    const relationOf = (owner: Entity, { names, given, ...side }: Side, target: Entity) => {
      const choices = names.filter((words) => words.length > 0).map(naming.relation);
      return {
        ...side,
        target,
        name: members.get(owner)!.take(given ?? choices[0] ?? naming.relation(["related"]), ...choices),
      };
    };
    const [one, other] = [relationOf(a, ofA, b), relationOf(b, ofB, a)] as [Relation, Relation];
    a.relations.push(Object.assign(one, { inverse: other }));
    b.relations.push(Object.assign(other, { inverse: one }));
  }

  for (const reference of references) {
    const [child, parent] = [at(reference.from), at(reference.to)];
    const { table } = child;
    const isSingle = areUnique(
      reference.from.columns,
      uniqueColumnLists([table.primaryKey, ...table.uniqueKeys], table.indexes),
    );
    const [role, noun] = [roleOf(reference), nounOf(parent.table)];
    const own = isSingle ? nounOf(table) : plural(nounOf(table));
    const isAmbiguous = counts.get(pairOf(reference))! > 1 || child === parent;
    const isPlainRole = !isAmbiguous || role.join() === noun.join();
    const children =
      role.join() === "parent" && child === parent
        ? [isSingle ? "child" : "children"]
        : isPlainRole
          ? own
          : [...role, ...own];
    const [up, down] = naming.given?.relations(reference, table, parent.table, isSingle) ?? [];
    link(
      child,
      {
        kind: "belongsTo",
        reference,
        isAmbiguous,
        given: up,
        names: [role, [...role, ...noun], [...role, "ref"]],
      },
      parent,
      {
        kind: isSingle ? "hasOne" : "hasMany",
        reference,
        isAmbiguous,
        given: down,
        names: [children, own, [...own, "list"]],
      },
    );
  }
  for (const entity of byKey.values()) {
    if (!entity.isJunction) continue;
    const [first, second] = leaving.get(nameKey(entity.table))! as [Reference, Reference];
    const side = (reference: Reference, toTarget: Reference): Side => {
      const noun = plural(nounOf(at(toTarget.to).table));
      const names = [
        at(first.to) === at(second.to) ? plural(roleOf(toTarget)) : noun,
        noun,
        [...nounOf(entity.table), ...noun],
      ];
      return {
        kind: "manyToMany",
        reference,
        isAmbiguous: false,
        names,
        through: { entity, toTarget, isOwner: reference === first },
      };
    };
    link(at(first.to), side(first, second), at(second.to), side(second, first));
  }
  return { entities: schema.tables.map((table) => byKey.get(nameKey(table))!), typeNames };
}
