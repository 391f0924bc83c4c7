import { describeEnd, referenceKey } from "@/lib/schema/elements";
import type { Reference, ReferenceEnd } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { Block } from "../block";
import { compact } from "../compact";
import type { LinkDraft } from "../interpret/drafts";
import type { LinkedReference } from "../link/references";
import { quoteName, quoteNames } from "../print/quote";
import { printReference } from "../print/reference";
import { parseBlock } from "../syntax/parser";
import {
  type Declaration,
  type LinkNode,
  membersOf,
  type Path,
  type Pointer,
  type Setting,
} from "../syntax/tree";
import { checkedColor, throughMetadata } from "./annotations";
import { addDeclaration, headOf, nameLike } from "./declarations";
import { type Editor, refuse, sourceOf } from "./editor";
import { columnNamed, referencesByKey, referenceToEdit, tableNamed } from "./find";
import { Removal } from "./removal";
import type { EditOf } from "./schema-edit";
import { changeSettings, settingsBetween } from "./settings";
import { mentionIn } from "./uses";

export function endIn(editor: Editor, file: string, { table, columns }: ReferenceEnd): string {
  const linked = tableNamed(editor, nameKey(table));
  const model = linked.columns.values().next().value?.node.name;
  const names = columns.length === 1 ? nameLike(model, columns[0]!) : quoteNames(columns);
  return `${mentionIn(editor, file, linked.draft)}.${names}`;
}

/** Nothing where the operator alone cannot say it, because the ends stand the wrong way round. */
export function operatorOf(
  { from, to, cardinality }: Reference,
  fromIsLeft: boolean,
  inline: boolean,
): string | undefined {
  const symbol = {
    "many-to-one": fromIsLeft ? ">" : "<",
    // In `a - b` the foreign key is on `b`, but inline it is on the column itself.
    "one-to-one": fromIsLeft === inline ? "-" : undefined,
    "many-to-many": fromIsLeft ? "<>" : undefined,
  }[cardinality];
  const [left, right] = fromIsLeft ? [from, to] : [to, from];
  return symbol && `${left.optional ? "?" : ""}${symbol}${right.optional ? "?" : ""}`;
}

function printed(reference: Reference) {
  const text = printReference(reference);
  return { text, node: parseBlock(text).declarations[0]!.members[0] as LinkNode };
}

/** Writes a `Ref` of its own, in the file of the table that holds the foreign key. */
export function addReference(editor: Editor, reference: Reference): void {
  const { file } = tableNamed(editor, nameKey(reference.from.table)).draft.block;
  const fromIsLeft = reference.cardinality !== "one-to-one";
  const [left, right] = fromIsLeft ? [reference.from, reference.to] : [reference.to, reference.from];
  const { text, node } = printed(reference);
  const name = reference.name === undefined ? "" : ` ${quoteName(reference.name)}`;
  const ends = `${endIn(editor, file, left)} ${operatorOf(reference, fromIsLeft, false)} ${endIn(editor, file, right)}`;
  addDeclaration(
    editor,
    file,
    `${headOf(editor, file, "Ref")}${name}: ${ends}${text.slice(node.right!.end)}`,
    "ref",
  );
}

/** Other tools take two references between the same columns for one, whichever way they point. */
export function isConnected(editor: Editor, { from, to }: Pick<Reference, "from" | "to">): boolean {
  const keys = [referenceKey({ from, to }), referenceKey({ from: to, to: from })];
  return keys.some((key) => referencesByKey(editor).has(key) || editor.reserved.has(`reference ${key}`));
}

export function addReferences(editor: Editor, { references }: EditOf<"add-references">): void {
  for (const reference of references) {
    if (isConnected(editor, reference)) continue;
    for (const { table, columns } of [reference.from, reference.to]) {
      for (const name of columns) columnNamed(tableNamed(editor, nameKey(table)), name);
    }
    const key = referenceKey(reference);
    editor.reserved.add(`reference ${key}`);
    editor.announce({ kind: "reference", key });
    addReference(editor, reference);
  }
}

export function metadataOfReference({ revision }: Editor, { name }: Reference) {
  return revision
    .drafts("metadata")
    .filter(({ targetKind, target }) => targetKind === "reference" && target.name.name === name);
}

export function renameInMetadata(editor: Editor, reference: Reference, name: string | undefined): void {
  for (const { block, node } of metadataOfReference(editor, reference))
    if (name !== undefined) editor.replace(block, node.name!, quoteName(name));
    else
      refuse(
        "name-in-use",
        `Metadata in ${block.file} goes by the name "${reference.name}". Remove that first.`,
      );
}

function isFromLeft({ node, from, parent }: LinkDraft): boolean {
  const first = from.columns[0]!;
  return node.kind === "link" ? first.end <= node.left.end : first === parent.name;
}

function rename(editor: Editor, block: Block, parent: Declaration, name: string | undefined): void {
  const span = { start: parent.keyword.end, end: (parent.name ?? parent.keyword).end };
  editor.replace(block, span, name === undefined ? "" : ` ${nameLike(parent.name?.parts[0], name)}`);
}

/** `reversed` says that `wanted` has the ends the other way round. Returns whether the place could hold it. */
function rewrite(
  editor: Editor,
  origin: LinkDraft,
  old: Reference,
  wanted: Reference,
  reversed: boolean,
): boolean {
  const { block, node, parent } = origin;
  const fromIsLeft = isFromLeft(origin) !== reversed;
  if (parent.kind === "column") {
    const operator = operatorOf(wanted, fromIsLeft, true);
    const isBare = Object.keys(wanted).length === 3;
    if (operator && isBare) editor.replace(block, ((node as Setting).value as Pointer).operator, operator);
    return operator !== undefined && isBare;
  }
  const line = node as LinkNode & { right: Path };
  const renames = wanted.name !== origin.options.name;
  if (renames && membersOf(parent, "link").length > 1) return false;
  if (renames) rename(editor, block, parent, wanted.name);
  const operator = operatorOf(wanted, fromIsLeft, false);
  editor.replace(block, line.operator!, operator ?? operatorOf(wanted, !fromIsLeft, false)!);
  if (!operator) {
    editor.replace(block, line.left, sourceOf(block, line.right));
    editor.replace(block, line.right, sourceOf(block, line.left));
  }
  changeSettings(
    editor,
    { block, node: line },
    settingsBetween(printed({ ...origin.options, from: old.from, to: old.to }), printed(wanted)),
  );
  return true;
}

/** The reference as its own lines have it, without what `Metadata` adds. */
export const asWritten = ({ origins, reference: { from, to } }: LinkedReference): Reference =>
  Object.assign({}, ...origins.map(({ options }) => options).toReversed(), { from, to });

function holderOf({ linked: { scope } }: Editor, { from, block }: LinkDraft): string | undefined {
  const draft = from.table && scope.find("table", from.table, block.file);
  return draft && describeEnd({ table: scope.nameOf(draft), columns: from.columns.map(({ text }) => text) });
}

/** One that is written twice is left written once. */
export function replaceReference(
  editor: Editor,
  linked: LinkedReference,
  wanted: Reference,
  reversed: boolean,
): void {
  const { origins, reference: old, key } = linked;
  const main = origins.find(({ parent }) => parent.kind === "declaration") ?? origins[0]!;
  // A one-to-one or many-to-many reference can be written again from its other end.
  const isOpposite =
    main.parent.kind === "declaration" &&
    main !== origins[0] &&
    holderOf(editor, main) !== describeEnd(old.from);
  const fits = rewrite(editor, main, old, wanted, reversed !== isOpposite);
  const removal = new Removal(editor);
  for (const origin of origins) if (origin !== main || !fits) removal.addPart(origin.block, origin.node);
  removal.apply();
  if (!fits) addReference(editor, wanted);
  const to = referenceKey(wanted);
  if (to !== key)
    editor.work.renamed.push({ from: { kind: "reference", key }, to: { kind: "reference", key: to } });
}

function checkName(editor: Editor, { reference }: LinkedReference, name: string): void {
  const isRival = (other: Reference) =>
    other !== reference && other.name === name && nameKey(other.from.table) === nameKey(reference.from.table);
  if (editor.linked.references.some((other) => isRival(other.reference)))
    refuse(
      "name-taken",
      `"${nameKey(reference.from.table)}" already has a reference named "${name}". Choose another name.`,
    );
}

export function updateReference(
  editor: Editor,
  { reference: key, changes }: EditOf<"update-reference">,
): void {
  const linked = referenceToEdit(editor, key);
  const old = asWritten(linked);
  const metadata = metadataOfReference(editor, old);
  const pick = <Value>(change: Value | null | false | undefined, present: Value) =>
    change === undefined ? present : change || undefined;
  const name = pick(changes.name, old.name);
  if (name !== old.name) {
    if (name !== undefined) checkName(editor, linked, name);
    renameInMetadata(editor, old, name);
  }
  const onDelete = pick(changes.onDelete, old.onDelete);
  const wanted = compact<Reference>({
    ...old,
    name,
    cardinality: changes.cardinality ?? old.cardinality,
    from: compact({ ...old.from, optional: pick(changes.fromOptional, old.from.optional) }),
    to: compact({ ...old.to, optional: pick(changes.toOptional, old.to.optional) }),
    onDelete,
    onDeleteColumns: onDelete?.startsWith("set") ? old.onDeleteColumns : undefined,
    onUpdate: pick(changes.onUpdate, old.onUpdate),
    deferrable: pick(changes.deferrable, old.deferrable),
    color: pick(throughMetadata(editor, metadata, "color", checkedColor(changes.color)), old.color),
  });
  replaceReference(editor, linked, wanted, false);
}

export function reverseReference(editor: Editor, edit: EditOf<"reverse-reference">): void {
  const linked = referenceToEdit(editor, edit.reference);
  const old = asWritten(linked);
  const wanted = compact({ ...old, from: old.to, to: old.from, onDeleteColumns: undefined });
  if (referencesByKey(editor).has(referenceKey(wanted)))
    refuse("duplicate-reference", `${describeEnd(wanted.from)} already refers to ${describeEnd(wanted.to)}.`);
  replaceReference(editor, linked, wanted, true);
}
