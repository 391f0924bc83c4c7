/** The declarations that only a directive can hold. */
import { parseColumnType } from "@/lib/schema/column-type";
import { ENGINE_IDS, type Schema } from "@/lib/schema/model";
import { compact, unlessEmpty } from "../compact";
import { type Declaration, membersOf, settingsOf } from "../syntax/tree";
import { type Interpreter, notedNames, soleText } from "./declarations";
import type { Context, ObjectDraft } from "./drafts";
import { declaredName, endOf } from "./names";
import { interpretChecks, interpretIndexes, linesOf } from "./sections";
import { Settings } from "./settings";
import { DEFAULT, FLAG, NAMES, NOTE, oneOf, PATH, STRING, TABLE } from "./values";

const ENGINE = oneOf(...ENGINE_IDS);

function interpreter<List extends ObjectDraft["list"]>(
  list: List,
  read: (
    settings: Settings,
    node: Declaration,
    context: Context,
  ) => Omit<Schema[List][number], "schema" | "name">,
): Interpreter {
  return (node, context) => {
    const named = declaredName(node, context, list === "namespaces" ? 1 : 2);
    if (!named) return undefined;
    const settings = new Settings([...settingsOf(node), ...membersOf(node, "setting")], context);
    const value = compact({ ...named.name, ...read(settings, node, context) });
    settings.finish();
    return { kind: "object", block: context.block, node, list, value } as ObjectDraft;
  };
}

/** The closing quotes stand on a line of their own, and that line break is not part of the SQL. */
const sqlOf = (node: Declaration, context: Context) => soleText(node, context).replace(/\n$/, "");

export const interpretNamespace = interpreter("namespaces", (settings) => ({
  note: settings.get("note", NOTE),
}));

export const interpretSequence = interpreter("sequences", (settings) => {
  const owner = settings.get("owned_by", PATH);
  const { table, columns } = owner ? endOf(owner) : {};
  return {
    options: settings.get("options", STRING),
    ownedBy: table && columns?.[0] && { table: table.name, column: columns[0].text },
    note: settings.get("note", NOTE),
  };
});

export const interpretDomain = interpreter("domains", (settings, node, context) => {
  const spelling = settings.get("type", STRING);
  if (!spelling) context.report(node.keyword, "missing-type", "A Domain needs a type, as in [type: 'text'].");
  return {
    type: parseColumnType(spelling ?? ""),
    notNull: settings.get("not null", FLAG),
    default: settings.get("default", DEFAULT),
    collation: settings.get("collation", STRING),
    checks: interpretChecks(node, context).map(({ check }) => check),
    note: settings.get("note", NOTE),
  };
});

export const interpretView = interpreter("views", (settings, node, context) => {
  const notes = notedNames(linesOf(node, "columns", "entry", context), context).flatMap(({ name, note }) =>
    note ? [[name, note] as const] : [],
  );
  return {
    query: sqlOf(node, context),
    columns: settings.get("columns", NAMES),
    materialized: settings.get("materialized", FLAG),
    options: settings.get("options", STRING),
    indexes: unlessEmpty(interpretIndexes(node, context).map(({ index }) => index)),
    note: settings.get("note", NOTE),
    columnNotes: notes.length > 0 ? Object.fromEntries(notes) : undefined,
  };
});

export const interpretSql = interpreter("sqlObjects", (settings, node, context) => ({
  kind: node.target!.text.toLowerCase(),
  engine: settings.get("engine", ENGINE) ?? "postgres",
  table: settings.get("on", TABLE),
  sql: sqlOf(node, context),
}));
