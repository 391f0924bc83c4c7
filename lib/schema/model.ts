/**
 * The schema model, which every reader makes and every writer takes.
 *
 * It is plain, immutable data. An optional field is absent when it does not apply (never `false`, `""` or
 * `undefined`), so that two models of one schema are deeply equal. Expressions are SQL in the dialect of
 * `Schema.engine`, without enclosing parentheses.
 */
import type { ColumnType } from "./column-type";
import type { QualifiedName } from "./names";

export const ENGINE_IDS = ["postgres", "mysql", "sqlite", "mssql", "oracle", "snowflake"] as const;
export type EngineId = (typeof ENGINE_IDS)[number];

/** Settings that a person added and Crowfoot only carries. */
export type CustomSettings = Readonly<Record<string, string>>;

export interface Schema {
  readonly name?: string;
  readonly note?: string;
  readonly engine?: EngineId;
  /** Names are meant in just this letter case, where the engine would fold a bare one to capitals. */
  readonly exactCase?: true;
  readonly settings?: CustomSettings;
  /** Only the schemas that have a note, or that nothing else names. */
  readonly namespaces: readonly Namespace[];
  readonly tables: readonly Table[];
  readonly references: readonly Reference[];
  readonly enums: readonly Enum[];
  readonly domains: readonly Domain[];
  readonly sequences: readonly Sequence[];
  readonly views: readonly View[];
  readonly sqlObjects: readonly SqlObject[];
  readonly groups: readonly TableGroup[];
  readonly stickyNotes: readonly StickyNote[];
  readonly diagramViews: readonly DiagramView[];
}

export const EMPTY_SCHEMA: Schema = {
  namespaces: [],
  tables: [],
  references: [],
  enums: [],
  domains: [],
  sequences: [],
  views: [],
  sqlObjects: [],
  groups: [],
  stickyNotes: [],
  diagramViews: [],
};

export interface Namespace {
  readonly name: string;
  readonly note?: string;
}

export interface Table extends QualifiedName {
  readonly alias?: string;
  readonly note?: string;
  /** `#rgb` or `#rrggbb`. */
  readonly color?: string;
  /** All of them, those from partials and parents included. */
  readonly columns: readonly Column[];
  readonly primaryKey?: Key;
  /** Unique constraints. A unique index is in `indexes`. */
  readonly uniqueKeys: readonly Key[];
  readonly indexes: readonly Index[];
  readonly checks: readonly Check[];
  readonly exclusions?: readonly Exclusion[];
  /** What follows `PARTITION BY`, such as `RANGE (paid_at)`. */
  readonly partitionBy?: string;
  /** `bound` is `FOR VALUES …` or `DEFAULT`. */
  readonly partitionOf?: { readonly parent: QualifiedName; readonly bound: string };
  readonly inherits?: readonly QualifiedName[];
  readonly unlogged?: true;
  /** The engine's storage options, such as `fillfactor=70`. */
  readonly options?: string;
  readonly records?: readonly Records[];
  readonly settings?: CustomSettings;
}

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** Set for every column that cannot be null, those of the primary key included. */
  readonly notNull?: true;
  /** It is in the primary key but is not declared NOT NULL, which SQLite takes at its word. `notNull` is set. */
  readonly nullableKey?: true;
  /** The name of the NOT NULL constraint, as Oracle has one. */
  readonly notNullName?: string;
  readonly default?: ColumnDefault;
  /** The name of the default's constraint, as SQL Server has one. */
  readonly defaultName?: string;
  /** What the engine sets the column to when its row changes, such as `CURRENT_TIMESTAMP`. */
  readonly onUpdate?: string;
  readonly identity?: Identity;
  readonly generated?: { readonly expression: string; readonly virtual?: true };
  readonly collation?: string;
  /** What else the engine says of it, as SQL, such as `CHARACTER SET latin1` or `ROWGUIDCOL`. */
  readonly options?: string;
  /** The column comes from a table in `inherits`, and is not declared again. */
  readonly inherited?: true;
  readonly note?: string;
  readonly settings?: CustomSettings;
}

export interface ColumnDefault {
  readonly kind: "string" | "number" | "boolean" | "null" | "expression";
  /** The string itself, the number's digits, `true`, `false`, `null`, or SQL. */
  readonly value: string;
}

/** The engine numbers the column. DBML's plain `increment` is `{}`. */
export interface Identity {
  readonly always?: true;
  /** SQLite's INTEGER PRIMARY KEY without AUTOINCREMENT, which may give a deleted row's number again. */
  readonly rowid?: true;
  /** Sequence options that differ from the engine's defaults, such as `START WITH 100`. */
  readonly options?: string;
}

export type Deferral = "immediate" | "deferred";

/** A primary key or a unique constraint. Without a name, the engine chooses one. */
export interface Key {
  readonly name?: string;
  readonly columns: readonly string[];
  /** How its index holds each column. Absent if there is nothing to say of any. */
  readonly parts?: readonly KeyPart[];
  readonly include?: readonly string[];
  readonly nullsNotDistinct?: true;
  /** The last column is a period: `WITHOUT OVERLAPS`. */
  readonly withoutOverlaps?: true;
  readonly deferrable?: Deferral;
  readonly options?: string;
  readonly note?: string;
}

export interface Index {
  readonly name?: string;
  readonly parts: readonly IndexPart[];
  readonly unique?: true;
  /** In lower case, such as `gin`. */
  readonly method?: string;
  readonly include?: readonly string[];
  readonly where?: string;
  readonly nullsNotDistinct?: true;
  readonly options?: string;
  readonly note?: string;
}

export interface IndexPart {
  readonly kind: "column" | "expression";
  /** The column's name, or SQL. */
  readonly value: string;
  readonly descending?: true;
  readonly nulls?: "first" | "last";
  readonly operatorClass?: string;
  readonly collation?: string;
  readonly prefixLength?: number;
}

export type KeyPart = Pick<IndexPart, "descending" | "collation" | "prefixLength">;

export interface Check {
  readonly name?: string;
  readonly expression: string;
  /** The column on which it is written, if it is written on one. */
  readonly column?: string;
  readonly notValid?: true;
  readonly noInherit?: true;
  readonly notEnforced?: true;
  readonly note?: string;
}

export interface Exclusion {
  readonly name?: string;
  /** What follows `EXCLUDE`, such as `USING gist (room WITH =, during WITH &&)`. */
  readonly definition: string;
  readonly note?: string;
}

/** Rows written in the DBML itself. An import never makes them. */
export interface Records {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ColumnDefault[])[];
  /** The rows only illustrate the table, and stay out of DDL. */
  readonly example?: true;
}

export const REFERENCE_ACTIONS = ["no action", "restrict", "cascade", "set null", "set default"] as const;
export type ReferenceAction = (typeof REFERENCE_ACTIONS)[number];
export type Cardinality = "many-to-one" | "one-to-one" | "many-to-many";

export interface ReferenceEnd {
  readonly table: QualifiedName;
  readonly columns: readonly string[];
  /** DBML's `?` on this side of the operator. */
  readonly optional?: true;
}

export interface Reference {
  readonly name?: string;
  /** The table that holds the foreign key. */
  readonly from: ReferenceEnd;
  readonly to: ReferenceEnd;
  readonly cardinality: Cardinality;
  readonly onDelete?: ReferenceAction;
  /** The columns that `ON DELETE SET NULL` or `SET DEFAULT` is limited to. */
  readonly onDeleteColumns?: readonly string[];
  readonly onUpdate?: ReferenceAction;
  readonly deferrable?: Deferral;
  readonly matchFull?: true;
  /** The last column of each end is a `PERIOD`. */
  readonly period?: true;
  readonly notValid?: true;
  readonly notEnforced?: true;
  /** Drawn dashed, and left out of DDL. */
  readonly inactive?: true;
  readonly color?: string;
  readonly note?: string;
  readonly settings?: CustomSettings;
}

export interface Enum extends QualifiedName {
  readonly values: readonly { readonly name: string; readonly note?: string }[];
  readonly note?: string;
}

export interface Domain extends QualifiedName {
  readonly type: ColumnType;
  readonly notNull?: true;
  readonly default?: ColumnDefault;
  readonly collation?: string;
  readonly checks: readonly Check[];
  readonly note?: string;
}

export interface Sequence extends QualifiedName {
  /** Options that differ from the engine's defaults, such as `AS integer START WITH 100`. */
  readonly options?: string;
  readonly ownedBy?: { readonly table: QualifiedName; readonly column: string };
  readonly note?: string;
}

export interface View extends QualifiedName {
  readonly query: string;
  /** Present when the view names its columns itself. */
  readonly columns?: readonly string[];
  readonly materialized?: true;
  readonly options?: string;
  readonly indexes?: readonly Index[];
  readonly note?: string;
  readonly columnNotes?: Readonly<Record<string, string>>;
}

/** Something kept as SQL, and written back for its own engine only. */
export interface SqlObject extends QualifiedName {
  /** In lower case: `function`, `trigger`, `policy`, `type`… A `signature` is a routine with no body, and in no DDL. */
  readonly kind: string;
  readonly engine: EngineId;
  /** The table or view that it belongs to, for a trigger, policy or rule. */
  readonly table?: QualifiedName;
  /** One or more whole statements, without the last semicolon. */
  readonly sql: string;
}

export interface TableGroup {
  readonly name: string;
  readonly tables: readonly QualifiedName[];
  readonly color?: string;
  readonly note?: string;
  readonly settings?: CustomSettings;
}

export interface StickyNote {
  readonly name: string;
  readonly text: string;
  readonly color?: string;
  readonly settings?: CustomSettings;
}

/** A named part of the diagram: the union of what it lists. `"all"` is DBML's `*`. */
export interface DiagramView {
  readonly name: string;
  readonly tables: "all" | readonly QualifiedName[];
  readonly groups: "all" | readonly string[];
  readonly schemas: "all" | readonly string[];
  readonly stickyNotes: "all" | readonly string[];
}
