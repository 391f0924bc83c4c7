/** What a script has made so far. Unlike the model it is mutable, and everything in it has a name. */
import type { Check, Index, IndexPart, Key } from "@/lib/schema/model";
import { qualifiedName, type QualifiedName } from "@/lib/schema/names";
import type { ForeignKeyRules } from "../foreign-key";
import type { SqlForm } from "../mentions";

type Mutable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

/** SQL kept as text, which follows what it names through renames. */
export interface Sql {
  text: string;
  readonly form: SqlForm;
  /** The table whose columns it names without saying so. */
  readonly table?: Named;
  /** Removes what holds this SQL, when something that it names is dropped. */
  readonly drop: () => void;
  /** Whether its view or object is dropped or replaced. Long migrations leave far more such SQL than live. */
  isGone?: () => boolean;
}

export interface Named {
  schema: string;
  name: string;
  note?: string;
}

export const modelName = ({ schema, name }: Named): QualifiedName => qualifiedName(schema, name);

/** Storage parameters, such as `fillfactor`, each with its value as SQL. */
export type Parameters = Map<string, string>;

export interface TableState extends Named {
  readonly kind: "table";
  columns: ColumnState[];
  constraints: ConstraintState[];
  indexes: IndexState[];
  /** What it inherits from, or with `bound`, the table that it is a partition of. */
  parents: TableState[];
  readonly children: Set<TableState>;
  readonly referencedBy: Set<ForeignKeyState>;
  readonly sequences: Set<SequenceState>;
  readonly parameters: Parameters;
  /** What the model has no field for: by topic, the rest of an ALTER TABLE that brings it about. */
  readonly settings: Map<string, () => string | undefined>;
  partitionBy?: Sql;
  bound?: string;
  unlogged?: boolean;
}

export interface ColumnState {
  name: string;
  type: Sql;
  notNull?: boolean;
  default?: Sql;
  identity?: { always: boolean; readonly sequence: SequenceState };
  generated?: { expression: Sql; readonly virtual: boolean };
  collation?: string;
  inherited?: boolean;
  note?: string;
}

interface ConstraintBase {
  name: string;
  note?: string;
  /** The comment on the index that comes with it. */
  readonly index?: { note?: string };
  readonly table: TableState;
}

export interface KeyState extends ConstraintBase, Mutable<Omit<Key, "name">> {
  readonly kind: "primary key" | "unique";
  /** Postgres made it because the partitioned table above has one like it. */
  isCopy?: boolean;
}

export interface DomainCheck extends Mutable<Omit<Check, "name" | "expression" | "column">> {
  name: string;
  expression: Sql;
}

export interface CheckState extends ConstraintBase, DomainCheck {
  readonly kind: "check";
}

export interface ExclusionState extends ConstraintBase {
  readonly kind: "exclusion";
  definition: Sql;
}

export interface ForeignKeyState extends ConstraintBase {
  readonly kind: "foreign key";
  columns: readonly string[];
  /** Only a name, as long as the script has not made the table. */
  target: TableState | Named;
  /** Empty for the primary key, as long as there is none. */
  targetColumns: readonly string[];
  readonly rules: Mutable<ForeignKeyRules>;
}

export type ConstraintState = KeyState | CheckState | ExclusionState | ForeignKeyState;

export interface IndexState extends Mutable<Omit<Index, "name" | "parts" | "where" | "options">> {
  readonly kind: "index";
  name: string;
  readonly table: TableState | ViewState;
  parts: (Omit<IndexPart, "kind" | "value"> & { value: string | Sql })[];
  where?: Sql;
  readonly parameters: Parameters;
  isCopy?: boolean;
}

export interface ViewState extends Named {
  readonly kind: "view";
  query: Sql;
  columns?: readonly string[];
  readonly materialized: boolean;
  parameters: Parameters;
  indexes: IndexState[];
  readonly columnNotes: Map<string, string>;
  readonly settings: TableState["settings"];
}

export interface SequenceState extends Named {
  readonly kind: "sequence";
  /** By the parser's names for them: `as`, `start`, `increment`, `minvalue`, `maxvalue`, `cache`, `cycle`. */
  readonly options: Map<string, string>;
  owner?: { readonly table: TableState; readonly column: ColumnState };
}

export interface EnumState extends Named {
  readonly kind: "enum";
  readonly values: string[];
}

export interface DomainState extends Named {
  readonly kind: "domain";
  type: Sql;
  notNull?: boolean;
  default?: Sql;
  collation?: string;
  checks: DomainCheck[];
}

/** Something that is kept as the statements that made it. */
export interface ObjectState extends Named {
  readonly kind: "object";
  /** As SQL calls it, in lower case: `function`, `text search configuration`. */
  readonly type: string;
  /** The table or view of a trigger, policy or rule. */
  readonly on?: Named;
  /** The types of a routine's arguments. */
  signature?: readonly Sql[];
  statements: Sql[];
  /** When a trigger or rule fires, if not as usual: `DISABLE`, `ENABLE ALWAYS`. */
  firing?: string;
}

export type Relation = TableState | ViewState | SequenceState | IndexState | KeyState | ExclusionState;
export type UserType = EnumState | DomainState;

export const isKey = (constraint: ConstraintState): constraint is KeyState =>
  constraint.kind === "primary key" || constraint.kind === "unique";

export const isTable = (named: Named | Relation | undefined): named is TableState =>
  named !== undefined && "kind" in named && named.kind === "table";

export const columnOf = (table: TableState, name: string | undefined) =>
  table.columns.find((column) => column.name === name);

/** The table, then its partitions and the tables that inherit from it, however far down. */
export function familyOf(table: TableState): TableState[] {
  const family = new Set([table]);
  for (const member of family) for (const child of member.children) family.add(child);
  return [...family];
}

export function ancestorsOf(table: TableState): TableState[] {
  const ancestors = new Set(table.parents);
  for (const ancestor of ancestors) for (const parent of ancestor.parents) ancestors.add(parent);
  return [...ancestors];
}
