/** GoDB cannot be told a table's or a column's name, so the writer looks for the name of which it makes that one. */
import { subjectOf, type TypedTable } from "@/lib/engines/ddl/dialect";
import { freeName } from "@/lib/schema/names";
import type { FormatLosses } from "../exchange/losses";
import { pascalCase, singular, snakeCase, wordsOf } from "../orm/names";
import { columnNameOf, tableNameOf } from "./conventions";

export interface ModelNames {
  readonly model: string;
  /** By the column's name. */
  readonly fields: ReadonlyMap<string, string>;
}

const IDENTIFIER = /^[a-z][\p{Ll}\p{Lo}\d_]*$/u;

function exactModel(table: string): string | undefined {
  if (!IDENTIFIER.test(table)) return undefined;
  const stems = [
    singular(table.split("_")).join("_"),
    table.replace(/ies$/, "y"),
    table.slice(0, -2),
    table.slice(0, -1),
  ];
  return stems
    .map((stem) => stem.replace(/(?:^|_)([a-z])/g, (_, letter: string) => letter.toUpperCase()))
    .find((model) => model !== "" && tableNameOf(model) === table);
}

/** By the table's name. */
export function nameModels(tables: readonly TypedTable[], losses: FormatLosses): Map<string, ModelNames> {
  const renamed = (subject: string, name: string) =>
    losses.gather(
      "renamed",
      "GoDB makes names snake_case, and tables' names plural",
      `${subject} as "${name}"`,
    );
  const taken = new Set(tables.map(({ name }) => name).filter(exactModel));

  function modelOf(table: TypedTable): string {
    const exact = exactModel(table.name);
    if (exact) return exact;
    const model = freeName(pascalCase(singular(wordsOf(table.name))), (it) => taken.has(tableNameOf(it)));
    taken.add(tableNameOf(model));
    renamed(subjectOf(table), tableNameOf(model));
    return model;
  }

  function fieldsOf(table: TypedTable): Map<string, string> {
    const names = table.columns.map(({ name }) => name);
    const used = new Set(names.filter((it) => IDENTIFIER.test(it)));
    return new Map(
      names.map((name) => {
        const field = used.has(name) ? name : freeName(snakeCase(wordsOf(name)), (it) => used.has(it));
        used.add(field);
        if (field !== name) renamed(subjectOf(table, name), columnNameOf(field));
        // To GoDB, any line that starts with "model" starts one.
        return [name, field.replace(/^model/, "Model")];
      }),
    );
  }

  return new Map(tables.map((it) => [it.name, { model: modelOf(it), fields: fieldsOf(it) }]));
}
