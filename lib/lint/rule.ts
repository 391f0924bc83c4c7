import type { Column, Table } from "@/lib/schema/model";
import type { Link, LocalContext, SchemaContext } from "./context";
import type { Fault } from "./finding";

/** As a rules file spells them. `enforce` makes errors, and `warn` warnings. */
export const LEVELS = ["enforce", "warn", "off"] as const;
export type Level = (typeof LEVELS)[number];

export const CATEGORY_LABELS = {
  keys: "Keys",
  references: "References",
  indexes: "Indexes",
  types: "Types and defaults",
  names: "Names",
  notes: "Notes",
} as const;
export type Category = keyof typeof CATEGORY_LABELS;

export type Parameter = { readonly label: string } & (
  | { readonly kind: "pattern"; readonly default: string }
  | { readonly kind: "number"; readonly default: number }
  | { readonly kind: "flag"; readonly default: boolean }
  | { readonly kind: "texts"; readonly default: readonly string[] }
);
export type ParameterValue = Parameter["default"];
type Parameters = Readonly<Record<string, Parameter>>;

/** A regular expression in RE2's syntax, which takes linear time. */
export interface Pattern {
  readonly source: string;
  test(text: string): boolean;
}

interface ArgumentKinds {
  pattern: Pattern;
  number: number;
  flag: boolean;
  texts: readonly string[];
}
export type Arguments<Declared extends Parameters = Parameters> = {
  readonly [Name in keyof Declared]: ArgumentKinds[Declared[Name]["kind"]];
};

/** What there is to say of a rule, as plain data. */
export interface RuleInfo<Declared extends Parameters = Parameters> {
  /** In snake case. Projects store it, so it never changes. */
  readonly id: string;
  /** RelSpec's name for the check, where that is not the id. */
  readonly function?: string;
  readonly title: string;
  /** Why it matters, in one sentence. */
  readonly reason: string;
  readonly category: Category;
  /** Where nobody has set it. A matter of house style is `off`. */
  readonly level: Level;
  readonly parameters?: Declared;
}

export type Faults = Fault | readonly Fault[] | undefined;

/**
 * A rule has one or more of the four checks. The first three run again only when a table or a reference that they are
 * given has changed, so they read nothing else. `checkSchema` runs on every keystroke, and must be cheap.
 */
export interface Rule<Declared extends Parameters = Parameters> extends RuleInfo<Declared> {
  checkColumn?(column: Column, table: Table, context: LocalContext, given: Arguments<Declared>): Faults;
  checkTable?(table: Table, context: LocalContext, given: Arguments<Declared>): Faults;
  /** Only for foreign keys: a reference that is inactive or many-to-many is not given. */
  checkReference?(link: Link, context: LocalContext, given: Arguments<Declared>): Faults;
  checkSchema?(context: SchemaContext, given: Arguments<Declared>): Faults;
  /** How many things it looks at, for a report's count of passes. By default, how often its checks are called. */
  countChecks?(context: SchemaContext, given: Arguments<Declared>): number;
}

/** Gives a rule's checks the types of its parameters. */
export const defineRule = <Declared extends Parameters>(rule: Rule<Declared>): Rule =>
  rule as unknown as Rule;
