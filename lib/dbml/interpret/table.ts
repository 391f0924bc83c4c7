import { compact, unlessEmpty } from "../compact";
import { type Declaration, membersOf, sectionsOf, settingsOf } from "../syntax/tree";
import { interpretColumn } from "./column";
import type { Context, TableDraft, TableOptions } from "./drafts";
import { declaredName, mentionOf } from "./names";
import { interpretChecks, interpretExclusions, interpretIndexes, interpretRecords } from "./sections";
import { Settings } from "./settings";
import { COLOR, FLAG, listOf, NOTE, STRING, TABLE } from "./values";

const TABLES = listOf(TABLE);

/** The line `Note: '…'` in a body, which wins over the `note` setting. */
export function bodyNote(node: Declaration, context: Context): string | undefined {
  const fields = new Settings(membersOf(node, "setting"), context);
  const note = fields.get("note", NOTE);
  fields.finish();
  return note;
}

function readOptions(node: Declaration, context: Context): TableOptions {
  const settings = new Settings(settingsOf(node), context, true);
  const note = settings.get("note", NOTE);
  const parent = settings.extra("partition_of", TABLE);
  settings.all("dep");
  return compact({
    alias: node.alias?.text,
    note: bodyNote(node, context) ?? note,
    color: settings.get("headercolor", COLOR),
    exclusions: unlessEmpty(interpretExclusions(node, context)),
    partitionBy: settings.extra("partitioned_by", STRING),
    partitionOf: parent && { parent, bound: settings.extra("bound", STRING) ?? "DEFAULT" },
    inherits: settings.extra("inherits", TABLES),
    unlogged: settings.extra("unlogged", FLAG),
    options: settings.extra("storage_options", STRING),
    settings: settings.finish(),
  });
}

function readMembers(node: Declaration, context: Context): TableDraft["members"] {
  const seen = new Set<string>();
  return node.members.flatMap((member): TableDraft["members"] => {
    if (member.kind !== "column" && member.kind !== "injection") return [];
    const { text } = member.name;
    if (seen.has(`${member.kind} ${text}`)) {
      const what = member.kind === "column" ? "Column" : "Partial";
      context.report(member.name, "duplicate-column", `${what} "${text}" is in this table twice.`);
      return [];
    }
    seen.add(`${member.kind} ${text}`);
    if (member.kind === "column") {
      const column = interpretColumn(member, context);
      return column ? [column] : [];
    }
    if (node.type === "table") return [member];
    context.report(member, "misplaced", "A partial cannot hold another partial.");
    return [];
  });
}

export function interpretTable(node: Declaration, context: Context): TableDraft | undefined {
  const kind = node.type === "table" ? "table" : "partial";
  const named = declaredName(node, context, kind === "table" ? 2 : 1);
  if (!named) return undefined;
  const members = readMembers(node, context);
  if (kind === "table" && !node.hidden && members.length + membersOf(node, "column").length === 0)
    context.report(node.name!, "empty-table", `Table "${named.key}" has no columns yet.`, "warning");
  return {
    kind,
    ...named,
    options: readOptions(node, context),
    members,
    injections: members.flatMap((member) => (member.kind === "injection" ? [mentionOf([member.name])] : [])),
    indexes: interpretIndexes(node, context),
    checks: interpretChecks(node, context),
    records: sectionsOf(node, "records").map((section) => interpretRecords(section, context)),
  };
}
