/** What rules share, so that each need not work it out. */
import { meaningOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import type { ColumnType } from "@/lib/schema/column-type";
import { referenceKey } from "@/lib/schema/elements";
import { uniqueColumnLists } from "@/lib/schema/keys";
import { findTable } from "@/lib/schema/lookup";
import type { Column, Domain, EngineId, Enum, Reference, Schema, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { isForeignKey } from "@/lib/schema/reference-graph";
import type { Fault } from "./finding";

/** A foreign key, with its tables. */
export interface Link {
  readonly reference: Reference;
  /** Its `referenceKey`. */
  readonly key: string;
  readonly from: Table;
  readonly to: Table;
}

/** Remembers a function of something immutable for as long as that lives. */
export function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = make(key)));
    return value as Value;
  };
}

const columnsByName = remembered((table: Table) => new Map(table.columns.map((it) => [it.name, it])));
const uniqueLists = remembered(({ primaryKey, uniqueKeys, indexes }: Table) =>
  uniqueColumnLists([primaryKey, ...uniqueKeys], indexes),
);

/** What holds for as long as the engine, the enums and the domains do. */
export class LocalContext {
  readonly engine: EngineId | undefined;
  readonly exactCase: boolean;
  readonly #enums: ReadonlyMap<string, Enum>;
  readonly #domains: ReadonlyMap<string, Domain>;
  readonly #meanings = new Map<string, TypeMeaning>();

  constructor({ engine, enums, domains, exactCase }: Schema) {
    this.engine = engine;
    this.exactCase = exactCase ?? false;
    this.#enums = new Map(enums.map((it) => [nameKey(it), it]));
    this.#domains = new Map(domains.map((it) => [nameKey(it), it]));
  }

  enumOf(type: ColumnType): Enum | undefined {
    return this.#enums.get(nameKey(type));
  }

  domainOf(type: ColumnType): Domain | undefined {
    return this.#domains.get(nameKey(type));
  }

  /** The type under any domains. */
  baseType(declared: ColumnType): ColumnType {
    let type = declared;
    // Domains in DBML can go round in a circle.
    for (let left = this.#domains.size; left > 0; left--) {
      const base = this.domainOf(type)?.type;
      if (!base) break;
      type = type.dimensions === 0 ? base : { ...base, dimensions: base.dimensions + type.dimensions };
    }
    return type;
  }

  /** What the type holds, through domains and enums. One spelling always gives the same object. */
  meaningOf(declared: ColumnType): TypeMeaning {
    const known = this.#meanings.get(declared.spelling);
    if (known) return known;
    const type = this.baseType(declared);
    const values = this.enumOf(type)?.values.map(({ name }) => name);
    let meaning: TypeMeaning = values ? { kind: "enum", values } : meaningOf(type, this.engine);
    for (let left = values ? type.dimensions : 0; left > 0; left--)
      meaning = { kind: "array", element: meaning };
    this.#meanings.set(declared.spelling, meaning);
    return meaning;
  }

  column(table: Table, name: string): Column | undefined {
    return columnsByName(table).get(name);
  }

  /** The lists of columns whose values no two rows share. */
  uniqueColumnLists(table: Table): readonly (readonly string[])[] {
    return uniqueLists(table);
  }
}

const keysOf = remembered((reference: Reference) => ({
  key: referenceKey(reference),
  from: nameKey(reference.from.table),
  to: nameKey(reference.to.table),
}));
const lastLinks = new WeakMap<Reference, Link>();

function linkOf(schema: Schema, reference: Reference): Link | undefined {
  if (!isForeignKey(reference)) return undefined;
  const keys = keysOf(reference);
  const [from, to] = [findTable(schema, keys.from), findTable(schema, keys.to)];
  if (!from || !to) return undefined;
  const last = lastLinks.get(reference);
  if (last?.from === from && last.to === to) return last;
  const link = { reference, key: keys.key, from, to };
  lastLinks.set(reference, link);
  return link;
}

function byTable(links: readonly Link[], end: "from" | "to"): ReadonlyMap<Table, readonly Link[]> {
  const lists = new Map<Table, Link[]>();
  for (const link of links) (lists.get(link[end]) ?? lists.set(link[end], []).get(link[end])!).push(link);
  return lists;
}

/** The whole schema, for one run. */
export class SchemaContext {
  #outgoing?: ReadonlyMap<Table, readonly Link[]>;
  #incoming?: ReadonlyMap<Table, readonly Link[]>;

  constructor(
    readonly schema: Schema,
    /** The same object from run to run while it holds, so a rule can keep what it remembers under it. */
    readonly local: LocalContext,
    /** The foreign keys that the reader left out, since what they refer to is not there. */
    readonly orphans: readonly Fault[],
    /** Each keeps its identity for as long as its reference and its two tables do. */
    readonly links: readonly Link[] = schema.references.map((it) => linkOf(schema, it)).filter((it) => !!it),
  ) {}

  linksFrom(table: Table): readonly Link[] {
    return (this.#outgoing ??= byTable(this.links, "from")).get(table) ?? [];
  }

  linksTo(table: Table): readonly Link[] {
    return (this.#incoming ??= byTable(this.links, "to")).get(table) ?? [];
  }
}
