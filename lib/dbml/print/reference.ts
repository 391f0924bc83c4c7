import type { Reference, ReferenceEnd } from "@/lib/schema/model";
import { customSettings, directive, ending, setting } from "./layout";
import { quoteName, quoteNames, quoteNote, quoteQualified, quoteString } from "./quote";

const RESERVED =
  "delete update inactive color note external delete_columns deferrable match_full period not_valid not_enforced".split(
    " ",
  );
const OPERATORS = { "many-to-one": ">", "one-to-one": "-", "many-to-many": "<>" };

export const printEnd = ({ table, columns }: ReferenceEnd) =>
  `${quoteQualified(table)}.${quoteNames(columns)}`;

export interface ReferenceOptions {
  /** Other tools would refuse it, so it goes in a directive. */
  readonly hidden?: boolean;
  /** An end is not in the schema. */
  readonly external?: boolean;
}

export function printReference(
  reference: Reference,
  { hidden = false, external }: ReferenceOptions = {},
): string {
  const { name, from, to, cardinality } = reference;
  // In `a - b`, DBML puts the foreign key on `b`.
  const [left, right] = cardinality === "one-to-one" ? [to, from] : [from, to];
  const operator = `${left.optional ? "?" : ""}${OPERATORS[cardinality]}${right.optional ? "?" : ""}`;
  const custom = customSettings(reference.settings, RESERVED);
  const plain = [
    setting("delete", reference.onDelete, String),
    setting("update", reference.onUpdate, String),
    reference.inactive && "inactive",
    setting("color", reference.color, String),
    setting("deferrable", reference.deferrable, quoteString),
    reference.matchFull && "match_full: true",
    reference.period && "period: true",
    reference.notValid && "not_valid: true",
    reference.notEnforced && "not_enforced: true",
    ...custom.plain,
    setting("note", reference.note, quoteNote),
  ];
  const extra = [
    external && "external",
    setting("delete_columns", reference.onDeleteColumns, quoteNames),
    ...custom.quoted,
  ];
  const head = name === undefined ? "Ref" : `Ref ${quoteName(name)}`;
  const text = `${head}: ${printEnd(left)} ${operator} ${printEnd(right)}${ending(plain, extra, hidden)}`;
  return hidden ? directive(text) : text;
}
