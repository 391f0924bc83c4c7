import { expect } from "vitest";
import { planEdits } from "@/lib/dbml/edit/plan";
import { isInputError } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { analyzerOf, applyPlan, type Files } from "./apply";
import type { Intention } from "./intentions";

const UNORDERED = new Set([
  "tables",
  "references",
  "enums",
  "groups",
  "stickyNotes",
  "diagramViews",
  "uniqueKeys",
  "checks",
]);
const SQL = new Set(["expression", "where", "partitionBy"]);
const MAY_REMOVE_COMMENTS = new Set([
  "delete",
  "delete-enum-value",
  "replace-index",
  "set-group",
  "add-group",
  "update-reference",
  "reverse-reference",
]);

/** The model without what an edit is free to change: the order of lists, and with `renames` the names in SQL. */
function comparable(schema: Schema, { edit }: Intention) {
  const renames = edit.kind === "rename";
  const placesColumn = edit.kind === "connect" || edit.kind === "add-column" || edit.kind === "move-column";
  const hasPartial =
    placesColumn && schema.tables.some(({ columns }) => columns.some(({ name }) => name === "created_at"));
  const tidy = (value, key = "") => {
    if (Array.isArray(value)) {
      const items = value.map((item) => tidy(item));
      const isSorted = UNORDERED.has(key) || (key === "columns" && hasPartial);
      return isSorted
        ? items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b), "en"))
        : items;
    }
    if (typeof value !== "object") return renames && SQL.has(key) ? "sql" : value;
    if (key === "primaryKey") value = { ...value, columns: value.columns.toSorted() };
    const entries = Object.entries(value).filter(
      ([name, field]) =>
        field !== undefined && name !== "schemas" && !(name === "records" && field.length === 0),
    );
    return Object.fromEntries(
      entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, field]) => [name, tidy(field, name)]),
    );
  };
  return tidy(schema);
}

const commentsOf = (files: Files) =>
  new Set(
    Object.values(files)
      .join("\n")
      .match(/(?<=\/[/*] )c\d+/g),
  );

/** Makes the edit and holds it to every promise. Returns the new files, or nothing if the edit was refused. */
export function checkEdit(files: Files, intention: Intention): Files | undefined {
  const { edit } = intention;
  const analyzer = analyzerOf(files);
  const before = analyzer.analyze();
  let plan;
  try {
    plan = planEdits(analyzer, [edit]);
  } catch (error) {
    if (isInputError(error) && error.code !== "not-writable") return undefined;
    throw error;
  }
  expect(analyzer.analyze()).toBe(before);
  const after = applyPlan(files, plan);
  const context = `${JSON.stringify(edit)} with ${JSON.stringify(plan.steps)}\n${Object.values(after).join("\n=====\n").slice(0, 4000)}`;
  const { schema, diagnostics } = analyzerOf(after).analyze();
  const known = new Set(before.diagnostics.map(({ code }) => code));
  expect(
    diagnostics.filter(({ code, severity }) => severity !== "info" && !known.has(code)),
    context,
  ).toEqual([]);

  const model = JSON.parse(JSON.stringify(before.schema));
  intention.expect(model, schema, plan);
  expect(comparable(schema, intention), context).toEqual(comparable(model, intention));
  if (!MAY_REMOVE_COMMENTS.has(edit.kind)) expect(commentsOf(after), context).toEqual(commentsOf(files));
  for (const { file, start, end, text } of plan.steps.length === 1 ? plan.steps[0] : []) {
    // Text is added or removed, but a line that stays is never written again.
    const replaced = files[file]
      .slice(start, end)
      .split("\n")
      .map((line) => line.trim());
    const rewritten = replaced.slice(1, -1).filter((line) => /\w/.test(line) && text.includes(line));
    expect(edit.kind === "move-column" ? [] : rewritten, context).toEqual([]);
  }
  return after;
}
