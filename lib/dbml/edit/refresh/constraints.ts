/** Keys, indexes, checks, exclusions and references. */
import type { Change, Items } from "@/lib/diff/change";
import { referenceKey } from "@/lib/schema/elements";
import { findColumn } from "@/lib/schema/lookup";
import type { Reference, ReferenceEnd } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { LinkedTable } from "../../link/table";
import { directive } from "../../print/layout";
import { printReference } from "../../print/reference";
import { type LineOptions, printCheck, printExclusion, printIndex, printKey } from "../../print/sections";
import { parseIndex } from "../../syntax/members";
import { sectionsOf } from "../../syntax/tree";
import { noteValue, throughMetadata } from "../annotations";
import { addDeclaration } from "../declarations";
import type { Editor } from "../editor";
import { tableToEdit } from "../find";
import { writeKey } from "../keys";
import { insertLines } from "../lines";
import { removeSettings } from "../mentions";
import {
  addReference,
  asWritten,
  isConnected,
  metadataOfReference,
  renameInMetadata,
  replaceReference,
} from "../references";
import { Removal } from "../removal";
import { addLines, changeCheck, changeLine, parseCheck } from "../sections";
import { type Alteration, indexOfEqual, inSteps, ofKind, wantedOf, withFields } from "./accepted";
import { originsOf, referenceLike } from "./origins";

type Part = "primaryKey" | "index" | "check" | "exclusion";

/** A key that is marked on its columns has no line to change, and a reference with other ends is another line. */
export function asRemovalAndAddition(editor: Editor, change: Change): Change[] {
  if (change.action !== "change") return [change];
  const { kind, owner, before, fields } = change;
  const moves =
    kind === "reference"
      ? fields.includes("from") || fields.includes("to")
      : (kind === "primaryKey" || kind === "index") &&
        originsOf(editor, change).some(({ node }) => node.kind === "column");
  if (!moves) return [change];
  return [
    { kind, owner, action: "remove", before },
    { kind, owner, action: "add", after: wantedOf(change) },
  ] as Change[];
}

/** Removes all that takes nothing else along. */
export function removeLines(editor: Editor, changes: readonly Change[]): void {
  const removal = new Removal(editor);
  for (const change of changes) {
    const { kind, action, before } = change;
    if (action !== "remove" || kind === "column" || kind === "value") continue;
    for (const { block, node } of originsOf(editor, change))
      if (node.kind !== "column") removal.addPart(block, node);
      else removeSettings(removal, block, node, kind === "primaryKey" ? ["pk", "primary key"] : ["unique"]);
    for (const { block, node } of kind === "reference" ? metadataOfReference(editor, before) : [])
      removal.addPart(block, node);
  }
  removal.apply();
  editor.endStep();
}

function printLine(kind: Part, item: Items[Part], options: LineOptions): string {
  if ("expression" in item) return printCheck(item, options);
  if ("definition" in item) return printExclusion(item);
  return "columns" in item
    ? printKey(item, kind === "primaryKey" ? "pk" : "unique", options)
    : printIndex(item, options);
}

function addPart(editor: Editor, table: LinkedTable, kind: Part, item: Items[Part]): void {
  const { node } = table.draft;
  const line = printLine(kind, item, { hidden: node.hidden });
  if ("columns" in item) writeKey(editor, table, item, kind === "primaryKey" ? "pk" : "unique");
  else if (kind !== "exclusion") addLines(editor, table, kind === "check" ? "checks" : "indexes", [line]);
  else {
    const section = `exclusions { ${line} }`;
    const placement = { apart: sectionsOf(node, "exclusions").length === 0 };
    insertLines(editor, table.draft, [node.hidden ? section : directive(section)], placement);
  }
}

function changePart(editor: Editor, table: LinkedTable, change: Alteration<Part>): void {
  const wanted = wantedOf(change);
  if ("expression" in wanted)
    return changeCheck(editor, table, table.checks[indexOfEqual(table.table.checks, change.before)]!, wanted);
  const [{ block, node }] = originsOf(editor, change) as [ReturnType<typeof originsOf>[number]];
  if (node.kind === "index" || node.kind === "text")
    changeLine(editor, { block, node }, node.kind === "index" ? parseIndex : parseCheck, (options) => [
      printLine(change.kind, change.before, options),
      printLine(change.kind, wanted, options),
    ]);
}

export function refreshParts(editor: Editor, changes: readonly Change[]): void {
  const parts = ofKind(changes, "primaryKey", "index", "check", "exclusion").filter(({ after }) => after);
  inSteps(
    editor,
    parts,
    ({ owner }) => owner,
    (change) => {
      const table = tableToEdit(editor, change.owner!);
      if (change.action === "add") addPart(editor, table, change.kind, change.after);
      else if (change.action === "change") changePart(editor, table, change);
    },
  );
}

function changeReference(editor: Editor, { before, after, fields }: Alteration<"reference">): void {
  const linked = referenceLike(editor, before)!;
  const old = asWritten(linked);
  if (fields.includes("name")) renameInMetadata(editor, old, after.name);
  const note = fields.includes("note") ? noteValue(after.note, linked.origins[0]!.block, 0) : undefined;
  const isInLine = throughMetadata(editor, metadataOfReference(editor, old), "note", note) !== undefined;
  const own = fields.filter((field) => field !== "note" || isInLine);
  replaceReference(editor, linked, withFields(old, after, own), false);
}

function addOrHide(editor: Editor, reference: Reference, file: string): void {
  const exists = ({ table, columns }: ReferenceEnd) =>
    columns.every((name) => findColumn(editor.linked.schema, nameKey(table), name));
  const { from, to } = reference;
  const external = !exists(from) || !exists(to);
  const key = referenceKey(reference);
  // Other tools refuse these.
  if (external || isConnected(editor, reference) || key === referenceKey({ from: to, to: from }))
    addDeclaration(editor, file, printReference(reference, { hidden: true, external }), "ref");
  else addReference(editor, reference);
  editor.reserved.add(`reference ${key}`);
}

export function changeReferences(editor: Editor, changes: readonly Change[]): void {
  const altered = ofKind(changes, "reference").filter((change) => change.action === "change");
  inSteps(
    editor,
    altered,
    (change) => originsOf(editor, change)[0]!.block,
    (change) => changeReference(editor, change),
  );
}

/** Those that came in with the text of a new table are there already. */
export function addReferences(editor: Editor, changes: readonly Change[], file: string): void {
  const found = new Set<unknown>([undefined]);
  for (const { action, after } of ofKind(changes, "reference")) {
    if (action !== "add") continue;
    const there = referenceLike(editor, after);
    if (found.has(there)) addOrHide(editor, after, file);
    found.add(there);
  }
  editor.endStep();
}
