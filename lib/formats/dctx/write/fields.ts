import { isDeepStrictEqual } from "node:util";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Meanings } from "@/lib/engines/ddl/meanings";
import { meaningOf, type TypeMeaning } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import type { Column, Table } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import type { FormatLosses } from "../../exchange/losses";
import { attributesIn, nameInDatabase, without, type Attributes } from "../attributes";
import { dimensionsOf, fieldFor, spellingOf, TYPE_ATTRIBUTES, usualLook } from "../field-types";
import { checkOf, defaultIn, initialValueOf } from "../field-values";
import { element, guidFor, type Labels } from "./element";

export interface Writing {
  readonly meanings: Meanings;
  readonly losses: FormatLosses;
  /** The files' GUIDs, by label. */
  readonly guids: ReadonlyMap<string, string>;
  readonly nextIdent: () => string;
}

const MOST_NESTED = 16;

export const fieldGuid = (table: Table, column: string) => guidFor("field", nameKey(table), column);

const heldBy = (field: Attributes, isSql: boolean) =>
  meaningOf(parseColumnType(spellingOf(field, isSql) ?? "text"), undefined);

/** What an import kept of a field's type counts only while the column still has that type. */
function typedField(column: Column, subject: string, isSql: boolean, { meanings, losses }: Writing) {
  const kept = without(attributesIn(column.settings), "Guid", "Ident");
  const dimensions = dimensionsOf(kept);
  const isArray = column.type.dimensions > 0 && Object.keys(dimensions).length > 0;
  const meaning = meanings.of(isArray ? { ...column.type, dimensions: 0 } : column.type);
  const usual = fieldFor(meaning, isSql);
  const whole = isArray ? kept : without(kept, ...Object.keys(dimensions));
  const isCurrent = isDeepStrictEqual(heldBy({ ...usual, ...whole }, isSql), meaning);
  const field = { ...usual, ...(isCurrent ? whole : without(whole, ...TYPE_ATTRIBUTES)) };
  if (!isDeepStrictEqual(heldBy(field, isSql), meaning))
    losses.gather(
      "changed-type",
      `Clarion has no ${column.type.spelling}, so these are read back as ${spellingOf(field, isSql)}`,
      subject,
    );
  return {
    field,
    held: isArray ? ({ kind: "array", element: meaning } as const) : heldBy(field, isSql),
    meaning,
  };
}

const choicesOf = (meaning: TypeMeaning): Attributes =>
  meaning.kind === "enum" && !meaning.values.some((it) => it.includes("|"))
    ? { ValidityCheck: "INLIST", ValidityChoices: meaning.values.join("|") }
    : {};

/** The `<Field>` elements of a table. Names that are no labels are kept as external names. */
export function fieldElements(table: Table, isSql: boolean, labels: Labels, writing: Writing): string[] {
  const { losses, guids, nextIdent } = writing;
  const checks = new Set<string | undefined>();
  const structural = (name: string, attributes: Attributes, children?: string[]) => {
    const Name = labels.take(name);
    return element(
      "Field",
      { Guid: guidFor("part", nameKey(table), Name), Ident: nextIdent(), Name, ...attributes },
      children,
    );
  };
  const own = table.columns.map((it) => labels.take(it.settings?.clarion_name || it.name));

  const fields = table.columns.map((column, at) => {
    const [subject, label] = [subjectOf(table, column.name), own[at]!];
    const { field: typed, held, meaning } = typedField(column, subject, isSql, writing);
    const { Group, Stamp, ...field }: Attributes = { ...choicesOf(meaning), ...typed };
    const keepsExternal =
      field.ExternalName && (!isSql || [column.name, ""].includes(nameInDatabase(field.ExternalName)));
    const ExternalName = keepsExternal ? field.ExternalName : label === column.name ? undefined : column.name;
    if (((isSql && nameInDatabase(ExternalName)) || label) !== column.name)
      losses.lose("renamed", `${subject} is written as "${label}", since Clarion does not take its name.`);
    const initial = initialValueOf(column.default);
    const value = defaultIn(initial, held);
    if (column.default && (column.identity || !isDeepStrictEqual(value, column.default)))
      losses.gather(
        "changed-default",
        "These defaults are left out or respelled, since Clarion has no such initial value",
        subject,
      );
    if (
      column.notNull &&
      field.ValidityCheck !== "NONZERO" &&
      !table.primaryKey?.columns.includes(column.name)
    )
      losses.lacks("NOT NULL", subject);
    checks.add(checkOf(column.name, field, held));

    const rules = Object.keys(field).filter((key) => /^Validity[A-Z]/.test(key));
    const validity: Attributes = Object.fromEntries(
      rules.map((key) => [key.slice("Validity".length), field[key]]),
    );
    const attributes = {
      Guid: fieldGuid(table, column.name),
      Ident: nextIdent(),
      Name: label,
      Description: column.note,
      ...without(field, ...rules, "Name"),
      ...without(usualLook(label, field), ...Object.keys(field)),
      ExternalName,
      InitialValue: value ? initial : field.InitialValue,
    };
    const lines = element(
      "Field",
      attributes,
      element("Validity", {
        ...validity,
        Check: validity.Check || "NOCHECKS",
        Lookup: guids.get(validity.Lookup ?? ""),
      }),
    );
    if (Stamp) {
      const [group, date, time] = Stamp === "true" ? [] : Stamp.split(",");
      const parts = [
        ...structural(date || `${label}_DATE`, fieldFor({ kind: "date" }, isSql)),
        ...structural(time || `${label}_TIME`, fieldFor({ kind: "time" }, isSql)),
      ];
      lines.push(...structural(group || `${label}_GROUP`, { DataType: "GROUP", Over: label }, parts));
    }
    return { path: Group ? Group.split(".", MOST_NESTED) : [], lines };
  });
  for (const { expression, name } of table.checks)
    if (!checks.has(expression)) losses.lacks("checks", subjectOf(table, name ?? expression));

  const grouped = (items: typeof fields, depth: number): string[] => {
    const runs: (typeof fields)[] = [];
    for (const item of items)
      if (runs.length > 0 && runs.at(-1)![0]!.path[depth] === item.path[depth]) runs.at(-1)!.push(item);
      else runs.push([item]);
    return runs.flatMap((run) => {
      const group = run[0]!.path[depth];
      return group
        ? structural(group, { DataType: "GROUP" }, grouped(run, depth + 1))
        : run.flatMap(({ lines }) => lines);
    });
  };
  return grouped(fields, 0);
}
