/** Makes a reference from a line drawn between two tables or columns. */
import pluralize from "pluralize";
import { describeEnd, referenceKey } from "@/lib/schema/elements";
import type { Reference } from "@/lib/schema/model";
import { freeName, nameKey } from "@/lib/schema/names";
import type { LinkedTable } from "../link/table";
import { purposeOf, referringType, snakeCase } from "./column-values";
import { addColumns } from "./columns";
import { type Editor, refuse } from "./editor";
import { columnNamed, tableNamed, tableToEdit } from "./find";
import { addReference, endIn, isConnected, operatorOf } from "./references";
import type { ConnectionEnd, EditOf } from "./schema-edit";
import { changeSettings } from "./settings";

interface End {
  readonly table: LinkedTable;
  readonly column?: string;
}

const isOnly = (columns: readonly string[] | undefined, name: string) =>
  columns?.length === 1 && columns[0] === name;

/** 2 for the table's primary key, 1 for another column that is unique by itself, and 0 for the rest. */
function keyRank({ table }: LinkedTable, name: string): number {
  if (isOnly(table.primaryKey?.columns, name)) return 2;
  const indexes = table.indexes
    .filter(({ unique, where }) => unique && !where)
    .map(({ parts }) => parts.map(({ value }) => value));
  return Number(
    [...table.uniqueKeys.map(({ columns }) => columns), ...indexes].some((columns) => isOnly(columns, name)),
  );
}

const stemOf = (table: LinkedTable) =>
  pluralize.singular(snakeCase(table.name.name).replace(/[^\p{L}\p{M}\d]+/gu, "_"));

/** Whether the column is named after the other table, as `member_id` is after `members`. */
function isNamedAfter({ table, column = "" }: End, other: LinkedTable): boolean {
  const stem = table === other ? "parent" : stemOf(other);
  return `_${snakeCase(column)}`.includes(`_${stem}_`) && (table === other || stem !== stemOf(table));
}

/** The more a column looks like the one that is referred to, the higher. */
function targetScore(end: End, other: End): number {
  const rank = keyRank(end.table, end.column!);
  return (
    8 * Math.sign(rank) -
    4 * Number(isNamedAfter(end, other.table)) +
    rank +
    Number(/^id$/i.test(end.column!))
  );
}

function keyColumns({ table, columns }: LinkedTable): readonly string[] | undefined {
  const id = [...columns.keys()].find((name) => /^id$/i.test(name));
  return table.primaryKey?.columns ?? (id === undefined ? undefined : [id]);
}

/** `user_id` for `users.id`, in the letter case that the holder's columns have. */
function foreignKeyName(holder: LinkedTable, target: LinkedTable, key: string, isComposite: boolean): string {
  const words = snakeCase(key);
  const stem = holder === target ? "parent" : stemOf(target);
  const saysWhose = words.startsWith(`${stem}_`) || (isComposite && words.endsWith("_id"));
  if (saysWhose && (holder !== target || isComposite)) return key;
  const name = `${stem}_${holder === target && purposeOf(key) === "key" ? "id" : words}`;
  const names = [...holder.columns.keys()];
  const present = names.find((other) => snakeCase(other) === name);
  if (present !== undefined || names.some((other) => other.includes("_"))) return present ?? name;
  const camel = name.replace(/_(.)/gu, (_, letter: string) => letter.toUpperCase());
  if (names.every((other) => /^\p{Lu}/u.test(other) && /\p{Ll}/u.test(other)))
    return camel[0]!.toUpperCase() + camel.slice(1);
  return names.some((other) => /\p{Ll}\p{Lu}/u.test(other)) ? camel : name;
}

/** Whether the table has the columns for a foreign key to the other already. */
const isReadyFor = (holder: LinkedTable, target: LinkedTable) =>
  keyColumns(target)?.every((key, _, all) =>
    holder.columns.has(foreignKeyName(holder, target, key, all.length > 1)),
  );

/** Whether it is `end`, and not `start`, that holds the foreign key. */
function isDrawnBackwards(start: End, end: End): boolean {
  if (start.column !== undefined && end.column !== undefined)
    return targetScore(start, end) > targetScore(end, start);
  if (end.column !== undefined) return !isDrawnBackwards(end, start);
  if (start.column === undefined)
    return (
      !keyColumns(end.table) ||
      Boolean(isReadyFor(end.table, start.table) && !isReadyFor(start.table, end.table))
    );
  if (isNamedAfter(start, end.table)) return false;
  const isKey = keyColumns(start.table)?.includes(start.column) ?? false;
  return isKey || (keyRank(start.table, start.column) === 1 && purposeOf(start.column) !== "key");
}

function targetColumns({ table, column }: End, holder: End): readonly string[] {
  const key = keyColumns(table);
  if (column !== undefined) return holder.column === undefined && key?.includes(column) ? key : [column];
  if (!key)
    refuse("no-key", `"${table.key}" has no primary key. Give it one, or connect to one of its columns.`);
  if (holder.column !== undefined && key.length > 1)
    refuse(
      "composite-key",
      `The primary key of "${table.key}" has ${key.length} columns. Connect the two tables, or pick one column.`,
    );
  return key;
}

/** Whether most of the file's references are written on their columns. */
function writesInline({ revision, linked }: Editor, file: string): boolean {
  return revision.memo(`inline ${file}`, () => {
    const origins = linked.references
      .map(({ origins: [first] }) => first!)
      .filter(({ block }) => block.file === file);
    return origins.filter(({ parent }) => parent.kind === "column").length * 2 > origins.length;
  });
}

/** A column that is in another table's foreign key already is not taken for this one. */
function holderColumns(
  editor: Editor,
  holder: LinkedTable,
  target: LinkedTable,
  keys: readonly string[],
): string[] {
  const refersElsewhere = (name: string) =>
    holder.columns.has(name) &&
    editor.linked.references.some(
      ({ reference: { from, to } }) =>
        isOnly(from.columns, name) && nameKey(from.table) === holder.key && nameKey(to.table) !== target.key,
    );
  return keys.map((key) =>
    freeName(
      foreignKeyName(holder, target, key, keys.length > 1),
      (name) => keys.length === 1 && refersElsewhere(name),
    ),
  );
}

export function connect(editor: Editor, edit: EditOf<"connect">): void {
  const endOf = ({ table: key, column }: ConnectionEnd): End => {
    const table = tableNamed(editor, key);
    return { table, column: column === undefined ? undefined : columnNamed(table, column).column.name };
  };
  const [start, end] = [endOf(edit.start), endOf(edit.end)];
  const [holder, target] = isDrawnBackwards(start, end) ? [end, start] : [start, end];
  const table = tableToEdit(editor, holder.table.key);
  const keys = targetColumns(target, holder);
  const columns =
    holder.column === undefined ? holderColumns(editor, table, target.table, keys) : [holder.column];
  const isUnique = columns.length === 1 && keyRank(table, columns[0]!) > 0;
  const [from, to] = [
    { table: table.name, columns },
    { table: target.table.name, columns: keys },
  ];
  const reference: Reference = { from, to, cardinality: isUnique ? "one-to-one" : "many-to-one" };
  if (describeEnd(from) === describeEnd(to)) refuse("invalid-reference", "A column cannot refer to itself.");
  if (isConnected(editor, reference))
    refuse(
      "duplicate-reference",
      `There is already a reference between ${describeEnd(from)} and ${describeEnd(to)}.`,
    );
  const key = referenceKey(reference);
  editor.reserved.add(`reference ${key}`);
  editor.announce({ kind: "reference", key });

  const { block } = table.draft;
  const present = table.columns.get(columns[0]!);
  const isInline =
    columns.length === 1 && (present?.block ?? block) === block && writesInline(editor, block.file);
  const pointer = isInline
    ? `${operatorOf(reference, true, true)} ${endIn(editor, block.file, to)}`
    : undefined;
  const added = columns.flatMap((name, at) => {
    const type = referringType(target.table.columns.get(keys[at]!)!.column.type.spelling);
    return table.columns.has(name)
      ? []
      : [{ name, changes: { type }, more: pointer ? [`ref: ${pointer}`] : [] }];
  });
  addColumns(editor, table, added);
  if (!pointer) addReference(editor, reference);
  else if (present) changeSettings(editor, present, { add: [{ key: "ref", value: pointer }] });
}
