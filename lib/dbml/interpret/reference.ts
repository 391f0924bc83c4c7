import { type Cardinality, REFERENCE_ACTIONS } from "@/lib/schema/model";
import { compact } from "../compact";
import {
  type ColumnNode,
  type Declaration,
  membersOf,
  type Operator,
  type Setting,
  settingsOf,
} from "../syntax/tree";
import type { Context, EndDraft, LinkDraft } from "./drafts";
import { endOf } from "./names";
import { Settings } from "./settings";
import { COLOR, DEFERRAL, FLAG, NAMES, NOTE, oneOf } from "./values";

const ACTION = oneOf(...REFERENCE_ACTIONS);
const CARDINALITIES: Readonly<Record<string, Cardinality>> = {
  ">": "many-to-one",
  "<": "many-to-one",
  "-": "one-to-one",
  "<>": "many-to-many",
};

/** Puts the end that holds the foreign key first. In `a - b` that is `b`, but inline it is the column itself. */
function orient(left: EndDraft, operator: Operator, right: EndDraft, inline: boolean, context: Context) {
  const symbol = operator.text.replaceAll("?", "");
  const cardinality = CARDINALITIES[symbol];
  if (!cardinality)
    return void context.report(operator, "invalid-reference", "A reference takes >, <, - or <>.");
  const first = {
    table: left.table,
    columns: left.columns,
    optional: operator.text.startsWith("?") || undefined,
  };
  const second = {
    table: right.table,
    columns: right.columns,
    optional: operator.text.endsWith("?") || undefined,
  };
  if (left.columns.length !== right.columns.length || left.columns.length === 0)
    return void context.report(operator, "invalid-reference", "Both ends need the same number of columns.");
  const reversed = symbol === "<" || (symbol === "-" && !inline);
  return { cardinality, from: reversed ? second : first, to: reversed ? first : second };
}

export function interpretInlineRef(node: Setting, parent: ColumnNode, context: Context): LinkDraft[] {
  if (node.value?.kind !== "pointer") {
    context.report(node, "invalid-setting", '"ref" takes an operator and a column, as in ref: > users.id.');
    return [];
  }
  const ends = orient(
    { columns: [parent.name] },
    node.value.operator,
    endOf(node.value.target),
    true,
    context,
  );
  if (!ends) return [];
  const { cardinality, from, to } = ends;
  return [{ kind: "link", block: context.block, node, parent, from, to, options: { cardinality } }];
}

export function interpretRef(parent: Declaration, context: Context): LinkDraft[] {
  new Settings([...settingsOf(parent), ...membersOf(parent, "setting")], context).finish();
  const lines = membersOf(parent, "link");
  if (parent.body && lines.length === 0)
    context.report(
      parent.keyword,
      "invalid-reference",
      "This Ref is empty. Add a line such as posts.user_id > users.id.",
    );
  return lines.flatMap((node): LinkDraft[] => {
    if (!node.operator || !node.right) return [];
    const bare = [node.left, node.right].find((path) => !endOf(path).table);
    if (bare)
      context.report(bare, "invalid-reference", "Name both the table and the column, as in users.id.");
    const ends = bare
      ? undefined
      : orient(endOf(node.left), node.operator, endOf(node.right), false, context);
    if (!ends) return [];
    const settings = new Settings(settingsOf(node), context, true);
    const external = settings.extra("external", FLAG);
    const options = compact({
      name: (node === lines[0] && parent.name?.parts.at(-1)!.text) || undefined,
      cardinality: ends.cardinality,
      onDelete: settings.get("delete", ACTION),
      onUpdate: settings.get("update", ACTION),
      inactive: settings.get("inactive", FLAG),
      color: settings.get("color", COLOR),
      note: settings.get("note", NOTE),
      onDeleteColumns: settings.extra("delete_columns", NAMES),
      deferrable: settings.extra("deferrable", DEFERRAL),
      matchFull: settings.extra("match_full", FLAG),
      period: settings.extra("period", FLAG),
      notValid: settings.extra("not_valid", FLAG),
      notEnforced: settings.extra("not_enforced", FLAG),
      settings: settings.finish(),
    });
    return [
      { kind: "link", block: context.block, node, parent, from: ends.from, to: ends.to, options, external },
    ];
  });
}
