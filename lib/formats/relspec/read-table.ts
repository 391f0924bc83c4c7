import { subjectOf } from "@/lib/engines/ddl/dialect";
import { flag, nonEmpty } from "@/lib/schema/fields";
import { sameColumns } from "@/lib/schema/keys";
import { REFERENCE_ACTIONS, type Check, type Index, type IndexPart, type Key } from "@/lib/schema/model";
import type { QualifiedName } from "@/lib/schema/names";
import type { DataNode } from "@/lib/structured/data-node";
import type { DraftTable } from "../exchange/draft";
import type { FoundReference } from "../orm/assemble";
import { unwrapped, usualName } from "./conventions";
import { readColumns } from "./read-columns";
import { notedOf, noteOf, textOf, type Reading } from "./reading";

const CONSTRAINT_KEYS =
  "type columns expression referenced_table referenced_schema referenced_columns on_delete on_update deferrable initially_deferred";

export interface ForeignKey {
  readonly node: DataNode;
  /** Even where it is the usual one, which the reference does without. */
  readonly name: string;
  readonly reference: FoundReference;
}

/** `PRIMARY KEY`, `primary_key` and `SetNull` alike. */
export const lettersOf = (text = "") => text.toLowerCase().replace(/[^a-z]/g, "");

function actionOf(node: DataNode) {
  const letters = lettersOf(node.text());
  const action = REFERENCE_ACTIONS.find((it) => lettersOf(it) === letters);
  if (letters && !action)
    throw node.refusal(`"${node.text()}" is none of ${REFERENCE_ACTIONS.join(", ").toUpperCase()}.`);
  return action === "no action" ? undefined : action;
}

function partOf(text: string, columns: ReadonlySet<string>): IndexPart {
  if (columns.has(text)) return { kind: "column", value: text };
  const [order = "", direction] = / (asc|desc)$/i.exec(text) ?? [];
  const value = unwrapped(text.slice(0, text.length - order.length));
  const name = /^"([^"]+)"$/.exec(value)?.[1] ?? value;
  const descending = flag(direction?.toLowerCase() === "desc");
  return columns.has(name) || /^\w*$/.test(name)
    ? { kind: "column", value: name, descending }
    : { kind: "expression", value, descending };
}

export function readTable(
  node: DataNode,
  name: QualifiedName,
  reading: Reading,
): { table: DraftTable; foreignKeys: ForeignKey[] } {
  const found = readColumns(node.get("columns"), name, reading);
  const columnNames = new Set(found.map(({ column }) => column.name));
  const flagged = found.filter(({ isKey }) => isKey).map(({ column }) => column.name);
  const unusual = (given: string, columns: readonly string[], suffix: string) =>
    given && given !== usualName(name.name, columns, suffix) ? given : undefined;

  let primaryKey: Key = { columns: flagged };
  const uniqueKeys: Key[] = [];
  const checks: Check[] = [];
  const foreignKeys: ForeignKey[] = [];
  const required = new Set<string>();
  const keyColumns = new Map<string, readonly string[]>();

  reading.each(node.get("constraints"), "constraint", (it, given) => {
    const type = lettersOf(it.get("type").requiredText());
    const columns = it.get("columns").texts();
    const isDeferred = it.get("initially_deferred").flag();
    const deferrable = isDeferred ? "deferred" : it.get("deferrable").flag() ? "immediate" : undefined;
    const key = { columns, deferrable, note: noteOf(it) } as const;
    if (type === "primarykey") {
      primaryKey = { ...key, name: unusual(given, [], "pkey"), columns: nonEmpty(columns) ?? flagged };
      keyColumns.set(given, primaryKey.columns);
    } else if (type === "unique") {
      uniqueKeys.push({ ...key, name: unusual(given, columns, "key") });
      keyColumns.set(given, columns);
    } else if (type === "notnull") for (const column of columns) required.add(column);
    else if (type === "check") {
      const text = it.get("expression").requiredText();
      const expression = unwrapped(text.replace(/^\s*check\s*(?=\()/i, ""));
      // PostgreSQL's information schema lists each NOT NULL as a check.
      const column = given.endsWith("_not_null") && /^"?([^"]+)"? IS NOT NULL$/.exec(expression)?.[1];
      if (column && columnNames.has(column)) required.add(column);
      else if (expression) checks.push({ name: unusual(given, [], "check"), expression, note: key.note });
    } else if (type === "foreignkey") {
      if (columns.length === 0) throw it.refusal('"columns" is missing here.');
      const target = it.get("referenced_table").requiredText();
      const table = reading.qualified(textOf(it, "referenced_schema") ?? name.schema, target);
      const reference = {
        name: unusual(given, columns, "fkey"),
        from: { table: name, columns },
        to: { table, columns: it.get("referenced_columns").texts() },
        onDelete: actionOf(it.get("on_delete")),
        onUpdate: actionOf(it.get("on_update")),
        deferrable: key.deferrable,
        note: key.note,
      };
      foreignKeys.push({ node: it, name: given, reference });
    } else throw it.get("type").refusal('"type" must be PRIMARY KEY, FOREIGN KEY, UNIQUE or CHECK here.');
    reading.loseOtherKeys(it, CONSTRAINT_KEYS, subjectOf(name, given));
  });

  const indexes = reading.each(node.get("indexes"), "index", (it, given): Index[] => {
    const columns = it.get("columns").texts();
    const unique = flag(it.get("unique").flag());
    // A catalog lists the index behind each key too.
    if (unique && sameColumns(keyColumns.get(given) ?? [""], columns)) return [];
    const method = textOf(it, "type")?.toLowerCase();
    const parts = columns.map((text) => partOf(text, columnNames));
    reading.loseOtherKeys(it, "columns unique type where include", subjectOf(name, given));
    const named = parts.map(({ kind, value }) => (kind === "column" ? value : "expr"));
    return [
      {
        name: unusual(given, named, "idx"),
        parts,
        unique,
        method: method && /^(?:btree|unique|index|(?:non)?clustered)$/.test(method) ? undefined : method,
        where: unwrapped(textOf(it, "where") ?? "") || undefined,
        include: nonEmpty(
          it
            .get("include")
            .texts()
            .filter((column) => columnNames.has(column)),
        ),
        note: noteOf(it),
      },
    ];
  });

  reading.loseOtherKeys(node, "columns constraints indexes relationships tablespace", subjectOf(name));
  const columns = found.map(({ column }) =>
    required.has(column.name) ? { ...column, notNull: true as const } : column,
  );
  const noted = notedOf(node, "tablespace");
  return {
    table: { ...name, ...noted, columns, primaryKey, uniqueKeys, checks, indexes: indexes.flat() },
    foreignKeys,
  };
}
