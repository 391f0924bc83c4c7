/** A schema as its readers look things up. Every string is the user's own text: a renderer escapes it. */
import type {
  Column,
  Domain,
  Enum,
  Reference,
  Schema,
  Sequence,
  SqlObject,
  StickyNote,
  Table,
  View,
} from "@/lib/schema/model";

export interface Dictionary {
  /** For the project's name, note, engine and settings. */
  readonly schema: Schema;
  /** Every table is in exactly one. */
  readonly sections: readonly Section[];
  /** In the order of the sections. */
  readonly tables: readonly TableEntry[];
  readonly views: readonly ViewEntry[];
  readonly enums: readonly EnumEntry[];
  readonly domains: readonly DomainEntry[];
  readonly sequences: readonly Sequence[];
  /** Functions and the like that belong to no table or view. */
  readonly sqlObjects: readonly SqlObject[];
  readonly stickyNotes: readonly NoteEntry[];
  /** All entries and sections, by slug. */
  readonly entries: ReadonlyMap<string, Entry>;
}

export type Entry = Section | TableEntry | ViewEntry | EnumEntry | DomainEntry | NoteEntry;

interface Named {
  /** As people write it, such as `auth.users`. */
  readonly title: string;
  /** Lower case, safe as a file's name and as an anchor, and unique in the dictionary. */
  readonly slug: string;
  /** Markdown. */
  readonly note?: string;
}

/** A table group, or the tables of one schema that are in no group. Its tables are in alphabetical order. */
export interface Section extends Named {
  readonly kind: "group" | "schema";
  readonly color?: string;
  readonly tables: readonly TableEntry[];
}

export interface TableEntry extends Named {
  readonly kind: "table";
  /** Its `nameKey`. */
  readonly key: string;
  readonly table: Table;
  readonly section: Section;
  readonly columns: readonly ColumnEntry[];
  /** The primary key, unique keys, indexes, checks and exclusions, in that order. */
  readonly constraints: readonly Constraint[];
  /** Those that its columns use. */
  readonly enums: readonly EnumEntry[];
  /** Its own foreign keys. A reference to itself is in both lists. */
  readonly references: readonly Link[];
  readonly referencedBy: readonly Link[];
  /** The other tables in both lists, once each. */
  readonly neighbours: readonly TableEntry[];
  /** The tables that it is a partition of or inherits from, and the other way round. */
  readonly parents: readonly TableEntry[];
  readonly children: readonly TableEntry[];
  /** Its triggers, policies and rules. */
  readonly sqlObjects: readonly SqlObject[];
}

export interface ColumnEntry {
  readonly column: Column;
  readonly primary: boolean;
  /** Unique on its own, and not by being the primary key. */
  readonly unique: boolean;
  /** As SQL, so a string is in quotes. */
  readonly default?: string;
  /** What else there is to say: identity, generated, on update, collation, options and custom settings. */
  readonly facts: readonly Fact[];
  /** Its type, where the schema declares that. */
  readonly enum?: EnumEntry;
  readonly domain?: DomainEntry;
  /** The columns that it refers to. */
  readonly targets: readonly ColumnPlace[];
}

export interface ColumnPlace {
  readonly table: TableEntry;
  readonly column: string;
}

/** Words, such as "generated as", and the code that follows them. */
export interface Fact {
  readonly label: string;
  readonly code?: string;
}

export interface Constraint {
  readonly kind: "primary key" | "unique key" | "unique index" | "index" | "check" | "exclusion";
  readonly name?: string;
  /** Its columns or its expression, such as `tenant_id, created_at DESC`. */
  readonly definition: string;
  readonly facts: readonly Fact[];
  readonly note?: string;
}

export interface Link {
  readonly reference: Reference;
  /** The table that holds the foreign key. */
  readonly from: TableEntry;
  readonly to: TableEntry;
  /** Its actions, deferral and the like. */
  readonly facts: readonly Fact[];
}

export interface ViewEntry extends Named {
  readonly kind: "view";
  readonly view: View;
  /** Those that the view names itself, or that have a note. */
  readonly columns: readonly { readonly name: string; readonly note?: string }[];
  readonly constraints: readonly Constraint[];
  readonly sqlObjects: readonly SqlObject[];
}

export interface EnumEntry extends Named {
  readonly kind: "enum";
  readonly values: Enum["values"];
  readonly usedBy: readonly ColumnPlace[];
}

export interface DomainEntry extends Named {
  readonly kind: "domain";
  readonly domain: Domain;
  readonly facts: readonly Fact[];
  readonly constraints: readonly Constraint[];
  readonly usedBy: readonly ColumnPlace[];
}

export interface NoteEntry extends Named {
  readonly kind: "note";
  readonly stickyNote: StickyNote;
}
