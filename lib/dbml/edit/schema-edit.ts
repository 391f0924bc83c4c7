import type { ElementId } from "@/lib/schema/elements";
import type {
  Cardinality,
  Check,
  ColumnDefault,
  Deferral,
  EngineId,
  Index,
  Key,
  Reference,
  ReferenceAction,
} from "@/lib/schema/model";
import type { TextEdit } from "../text-edit";

/** A field that is absent stays as it is, and `null` removes it. */
type Changes<Fields> = { readonly [Field in keyof Fields]?: Fields[Field] | null };

export type ColumnChanges = { readonly type?: string } & Changes<{
  primaryKey: boolean;
  notNull: boolean;
  unique: boolean;
  increment: boolean;
  default: ColumnDefault;
  note: string;
}>;

export type ReferenceChanges = { readonly cardinality?: Cardinality } & Changes<{
  name: string;
  fromOptional: boolean;
  toOptional: boolean;
  onDelete: ReferenceAction;
  onUpdate: ReferenceAction;
  deferrable: Deferral;
  color: string;
}>;

/** Without a column, the end is the table itself. */
export interface ConnectionEnd {
  readonly table: string;
  readonly column?: string;
}

/**
 * A change to the schema, as a person means it. Tables and enums go by `nameKey`, references by `referenceKey`.
 * Where a new element's name is left out, a free one is chosen.
 */
export type SchemaEdit =
  | { kind: "add-table"; name?: string; file?: string }
  | { kind: "update-table"; table: string; changes: Changes<{ note: string; color: string }> }
  | { kind: "duplicate-tables"; tables: readonly string[] }
  | { kind: "add-column"; table: string; name?: string; changes?: ColumnChanges; before?: string }
  | { kind: "update-column"; table: string; column: string; changes: ColumnChanges }
  /** Without `before`, to the end. */
  | { kind: "move-column"; table: string; column: string; before?: string }
  /** Works out which end holds the foreign key, and makes the key column where an end is a table. */
  | { kind: "connect"; start: ConnectionEnd; end: ConnectionEnd }
  /** As they are given, but for any between two columns that are connected already. */
  | { kind: "add-references"; references: readonly Reference[] }
  | { kind: "update-reference"; reference: string; changes: ReferenceChanges }
  | { kind: "reverse-reference"; reference: string }
  | { kind: "add-index"; table: string; index: Index }
  /** `at` counts in `Table.indexes`. Without `index`, it is deleted. */
  | { kind: "replace-index"; table: string; at: number; index?: Index }
  /** In place of the one that the table has. Without `key`, it is left with none. */
  | { kind: "set-primary-key"; table: string; key?: Key }
  | { kind: "add-unique-key"; table: string; key: Key }
  /** `at` counts in `Table.uniqueKeys`. */
  | { kind: "delete-unique-key"; table: string; at: number }
  | { kind: "add-check"; table: string; check: Check }
  /** `at` counts in `Table.checks`. Without `check`, it is deleted. */
  | { kind: "replace-check"; table: string; at: number; check?: Check }
  | { kind: "add-enum"; name?: string; file?: string }
  | { kind: "add-enum-value"; enum: string; name?: string }
  | { kind: "update-enum-value"; enum: string; value: string; name?: string; note?: string | null }
  | { kind: "delete-enum-value"; enum: string; value: string }
  | { kind: "add-group"; name?: string; tables: readonly string[]; file?: string }
  | { kind: "update-group"; group: string; changes: Changes<{ note: string; color: string }> }
  /** Takes the tables out of their groups and, with `group`, puts them in that one. */
  | { kind: "set-group"; tables: readonly string[]; group?: string }
  | { kind: "add-note"; name?: string; text: string; file?: string }
  | { kind: "update-note"; note: string; text?: string; color?: string | null }
  | { kind: "add-diagram-view"; name?: string; tables: readonly string[]; file?: string }
  | { kind: "show-in-view"; view: string; elements: readonly ElementId[]; shown: boolean }
  | { kind: "update-project"; changes: Changes<{ name: string; note: string; engine: EngineId }> }
  /**
   * A custom setting of the project, a table, a column or a reference. `key` is a word in lower case, and `null` removes
   * it. On the project, a value of several lines is written indented, and reads back so.
   */
  | { kind: "set-setting"; element: ElementId; key: string; value: string | null }
  /** `to` is a `nameKey` for a table or an enum. Every mention follows. */
  | { kind: "rename"; element: ElementId; to: string }
  /** Every mention goes with them. A group's tables stay. */
  | { kind: "delete"; elements: readonly ElementId[] }
  /** Adds copied DBML. A name that is taken gets a suffix. */
  | { kind: "paste"; dbml: string; file?: string }
  /** Adds what an import has and the project lacks, and changes nothing that is there. */
  | { kind: "merge"; dbml: string; file?: string };

export interface EditPlan {
  /** Applied one after the other. Within a step, all offsets are those before it. */
  readonly steps: readonly (readonly TextEdit[])[];
  /** What is new, with the element that it is a copy of, by its name in the source. */
  readonly created: readonly { readonly element: ElementId; readonly copyOf?: ElementId }[];
  /** What went with a deletion and was never on the canvas, such as `view "sales"`. */
  readonly takenAlong: readonly string[];
  /** What goes by another key afterwards. */
  readonly renamed: readonly { readonly from: ElementId; readonly to: ElementId }[];
}

export type EditOf<Kind extends SchemaEdit["kind"]> = Extract<SchemaEdit, { kind: Kind }>;
