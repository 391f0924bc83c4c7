/** A model, source table, seed or snapshot, as its properties and other resources' tests fill it in. */
import type { Place } from "@/lib/schema/diagnostics";
import type { Cardinality, Check, Key } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import type { AcceptedValues } from "./accepted-values";
import { render } from "./jinja";
import type { Described } from "./project";

export interface ResourceColumn extends Described {
  readonly name: string;
  type?: string;
  notNull?: true;
  accepted?: AcceptedValues;
}

/** What `ref()` or `source()` names. */
export interface Target {
  readonly name: string;
  readonly source?: string;
  readonly version?: string;
  /** A constraint's `expression` may name the table in the warehouse. */
  readonly schema?: string;
}

export interface Join {
  readonly columns: readonly string[];
  readonly target: Target;
  /** None stands for the target's primary key. */
  readonly targetColumns: readonly string[];
  readonly place: Place;
  readonly name?: string;
  readonly note?: string;
  readonly cardinality?: Cardinality | "one-to-many";
  /** The side that the cardinality calls "one" is unique, though no test says so. */
  readonly impliesKeys?: boolean;
  readonly conditions?: Readonly<Record<string, string>>;
}

/** A name as SQL has it, which may be in quotes. */
export function columnName(given: string): string {
  const [, mark, inside] = /^(["`])(.+)\1$/s.exec(given.trim()) ?? [];
  return mark ? render(inside!).replaceAll(mark + mark, mark) : render(given.trim());
}

export class Resource {
  readonly columns = new Map<string, ResourceColumn>();
  readonly #loosely = new Map<string, ResourceColumn>();
  primaryKey?: Key;
  readonly uniqueKeys: Key[] = [];
  /** Those that only a test asserts, one of which may be the primary key. */
  readonly testedKeys: Key[] = [];
  readonly checks: Check[] = [];
  readonly joins: Join[] = [];

  constructor(
    readonly table: QualifiedName,
    readonly described: Described,
    readonly place: Place,
  ) {}

  add(column: ResourceColumn): ResourceColumn {
    this.columns.set(column.name, column);
    this.#loosely.set(column.name.toLowerCase(), column);
    return column;
  }

  find(name: string): ResourceColumn | undefined {
    return this.columns.get(name) ?? this.#loosely.get(name.toLowerCase());
  }

  /** dbt does not ask that every column be listed, so one that is only named is added. */
  column(name: string): ResourceColumn {
    return this.find(name) ?? this.add({ name, settings: new Map() });
  }

  key(columns: readonly string[], name?: string): Key {
    return { name, columns: [...new Set(columns.map((it) => this.column(it).name))] };
  }
}
