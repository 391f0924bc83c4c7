/**
 * The syntax tree of one block. Every offset counts from the start of the block, so that an edit elsewhere
 * leaves the tree as it is. A tree is made for broken text too, with whatever could be read.
 */
import type { Diagnostic } from "@/lib/schema/diagnostics";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Problem extends Span, Pick<Diagnostic, "severity" | "code" | "message"> {}

/** The span includes any quotes; `text` has none. */
export interface Name extends Span {
  readonly text: string;
  readonly quoted: boolean;
}

/** `users`, `auth.users.id`, or `users.(a, b)`, whose last two names are in `tuple`. */
export interface Path extends Span {
  readonly kind: "path";
  readonly parts: readonly Name[];
  readonly tuple?: Tuple;
}

/** The span includes the parentheses. */
export interface Tuple extends Span {
  readonly names: readonly Name[];
}

/** `words` are several bare words, such as `set null`. `empty` is a field left out of a row. */
export interface Literal extends Span {
  readonly kind: "string" | "number" | "color" | "expression" | "words" | "empty";
  readonly text: string;
  /** The string starts with a `\u` escape, which keeps a note's indentation from being removed. */
  readonly verbatim?: true;
}

export interface Operator extends Span {
  readonly text: string;
}

/** The value of `ref:` or `dep:`, such as `> users.id`. */
export interface Pointer extends Span {
  readonly kind: "pointer";
  readonly operator: Operator;
  readonly target: Path;
}

export interface List extends Span {
  readonly kind: "list";
  readonly items: readonly Value[];
}

export type Value = Literal | Path | Pointer | List;

interface Node extends Span {
  /** It stands inside a directive comment, where other tools do not see it. */
  readonly hidden: boolean;
}

/** `not null` or `note: 'x'` in a list, and also a line `Note: 'x'` or `Note { 'x' }` in a body. */
export interface Setting extends Node {
  readonly kind: "setting";
  /** In lower case, with one space between words. */
  readonly key: string;
  readonly name: Name;
  readonly value?: Value;
}

/** The span includes the brackets, or a directive's comment marks. */
export interface SettingList extends Span {
  readonly items: readonly Setting[];
}

export interface Settable extends Node {
  readonly settings?: SettingList;
  /** The directive comment that follows on the same line. */
  readonly directive?: SettingList;
}

/** The span includes arguments and array marks. */
export interface TypeNode extends Span {
  readonly path: Path;
  /** What follows the name, as SQL: `(10, 2)[]`. */
  readonly suffix: string;
}

export interface ColumnNode extends Settable {
  readonly kind: "column";
  readonly name: Name;
  readonly type?: TypeNode;
  /** `pk` and `unique` written without brackets. */
  readonly flags: readonly Setting[];
}

/** `~partial`. */
export interface InjectionNode extends Node {
  readonly kind: "injection";
  readonly name: Name;
}

/** The span includes `[desc]`. */
export interface IndexPartNode extends Span {
  readonly value: Name | Literal;
  readonly descending: boolean;
}

export interface IndexNode extends Settable {
  readonly kind: "index";
  readonly parts: readonly IndexPartNode[];
}

/** A check, an exclusion, or the text of a sticky note or an SQL object. */
export interface TextNode extends Settable {
  readonly kind: "text";
  readonly value: Literal;
}

/** The line of a `Ref` or a `Dep`. */
export interface LinkNode extends Settable {
  readonly kind: "link";
  readonly left: Path;
  readonly operator?: Operator;
  readonly right?: Path;
}

/** An enum's value, or a member of a group or a diagram view. Without a path, it is `*`. */
export interface EntryNode extends Settable {
  readonly kind: "entry";
  readonly path?: Path;
}

export interface RowNode extends Node {
  readonly kind: "row";
  readonly values: readonly Value[];
}

/** `table auth.users as u`, inside `use { … }`. */
export interface ImportNode extends Node {
  readonly kind: "import";
  readonly target: Name;
  readonly path: Path;
  readonly alias?: Name;
}

/** A top-level declaration, or a section of one, such as `indexes { … }`. */
export interface Declaration extends Settable {
  readonly kind: "declaration";
  /** The keyword in lower case: `table`, `tablegroup`, `indexes`, `use`… */
  readonly type: string;
  readonly keyword: Span;
  /** The word after `Metadata` or `Sql`. */
  readonly target?: Name;
  readonly name?: Path;
  readonly alias?: Name;
  /** The column list of `records`. */
  readonly columns?: Tuple;
  /** The span of the braces. The short form `Ref: …` has members and no body. */
  readonly body?: Span;
  readonly members: readonly Member[];
  /** The file that `use` names. It takes everything when it has no body. */
  readonly from?: Literal;
}

export type Member =
  | ColumnNode
  | InjectionNode
  | IndexNode
  | TextNode
  | LinkNode
  | EntryNode
  | RowNode
  | ImportNode
  | Setting
  | Declaration;

export interface Comment extends Span {
  readonly kind: "line" | "block" | "directive" | "front-matter";
}

export interface BlockSyntax {
  /** One as a rule. Text after the last declaration has none, and a directive can hold several. */
  readonly declarations: readonly Declaration[];
  readonly comments: readonly Comment[];
  readonly problems: readonly Problem[];
}

export function membersOf<Kind extends Member["kind"]>(
  declaration: Declaration,
  kind: Kind,
): Extract<Member, { kind: Kind }>[] {
  return declaration.members.filter(
    (member): member is Extract<Member, { kind: Kind }> => member.kind === kind,
  );
}

export function sectionsOf(declaration: Declaration, type: string): Declaration[] {
  return membersOf(declaration, "declaration").filter((section) => section.type === type);
}

/** All of a node's settings: bare flags, those in brackets, and those in its directive. */
export function settingsOf(node: Settable & { readonly flags?: readonly Setting[] }): readonly Setting[] {
  if (!node.directive && !node.flags?.length) return node.settings?.items ?? [];
  return [...(node.flags ?? []), ...(node.settings?.items ?? []), ...(node.directive?.items ?? [])];
}
