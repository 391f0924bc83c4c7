import type { SchemaEdit } from "@/lib/dbml/edit/schema-edit";
import type { Place } from "@/lib/schema/diagnostics";
import type { ElementId } from "@/lib/schema/elements";
import type { Schema } from "@/lib/schema/model";

export interface Fix {
  readonly title: string;
  /** Applied one after the other, as one step of undo. */
  readonly edits: readonly SchemaEdit[];
}

/** Something inside a table or an enum that has no `ElementId`. `at` counts in the model's list of them. */
export type Part =
  | { readonly kind: "primary-key" }
  | { readonly kind: "index" | "unique-key" | "check" | "enum-value"; readonly at: number };

/** What a check says of one fault. */
export interface Fault {
  /** Whole sentences that name what is wrong, since a list shows them away from their place. */
  readonly message: string;
  /** By default the column, table or reference that was checked, or else the project. */
  readonly element?: ElementId;
  readonly part?: Part;
  /** What else it is about, such as the references of a cycle. `lint_ignore` on any of them silences it. */
  readonly related?: readonly ElementId[];
  /** Where it stands in the source, for something that the model does not hold. */
  readonly place?: Place;
  /** Facts for reports, under names in snake case. The schema, table and column are added there. */
  readonly context?: Readonly<Record<string, string | number | boolean | readonly string[]>>;
  /** A finding outlives edits elsewhere, so its fixes are made on demand, for the schema as it is then. */
  readonly fixes?: (schema: Schema) => readonly Fix[];
}

/** Plain data but for `fixes`. One of a column, table or reference check keeps its identity while they keep theirs. */
export interface Finding extends Fault {
  /** The name that the rule is set and silenced by: a rule's id, or the name of a custom one. */
  readonly rule: string;
  readonly level: "error" | "warning";
  readonly element: ElementId;
}
