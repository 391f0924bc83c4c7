/** A view's columns, as far as its select list shows their types. */
import { subjectOf, type TypedColumn, type TypedSchema, type TypedTable } from "@/lib/engines/ddl/dialect";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType } from "@/lib/schema/column-type";
import type { View } from "@/lib/schema/model";
import { nameKey, qualifiedName } from "@/lib/schema/names";
import type { OrmLosses } from "../orm/losses";

const NAME = String.raw`(?:"(?:[^"]|"")+"|\x60[^\x60]+\x60|\[[^\]]+\]|[\p{L}_][\p{L}\d_$]*)`;
const TOKEN = new RegExp(String.raw`--.*|/\*[^]*?\*/|'(?:[^']|'')*'|${NAME}|\s+|[^]`, "gu");
const COLUMN = new RegExp(String.raw`^(?:(?:${NAME}\.)?(${NAME})\.)?(${NAME}|\*)$`, "u");
const ALIASED = new RegExp(String.raw`^([^]*\S)\s(?:as)\s(${NAME})$`, "iu");
const BARE_ALIAS = new RegExp(String.raw`^((?:${NAME}\.){0,2}${NAME}) +(${NAME})$`, "u");
const SOURCE = new RegExp(
  String.raw`(?:\bfrom|\bjoin|,)[\s(]*(?:(${NAME})\.)?(${NAME})(?=(?:\s+as)?\s+(${NAME})|)`,
  "giu",
);

const unquoted = (name: string) => (/^["`[]/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name);
const folded = (name: string) => unquoted(name).toLowerCase();

/** The items of the outermost select list, and what follows them. */
function selectList(query: string): { items: string[]; rest: string } {
  const items: string[] = [];
  let depth = 0;
  for (const { 0: token, index } of query.matchAll(TOKEN)) {
    depth += Number(token === "(") - Number(token === ")");
    const word = depth === 0 ? token.toLowerCase() : "";
    if (items.length > 0 && (word === "from" || word === "where")) return { items, rest: query.slice(index) };
    if (word === (items.length === 0 ? "select" : ",")) items.push("");
    else if (items.length > 0 && word !== "distinct")
      items[items.length - 1] += /^(?:\s|--|\/\*)/.test(token) ? " " : token;
  }
  return { items, rest: "" };
}

/** Gives what a query selects, each with a column of its type where that shows. `home` is the query's own schema. */
export function selectionsIn({ tables, engine }: TypedSchema) {
  const byName = new Map(tables.map((table) => [nameKey(table).toLowerCase(), table]));
  function typed(name: string, spelling: string): TypedColumn {
    const type = parseColumnType(spelling);
    return { name, sourceName: name, type, meaning: meaningOf(type, engine) };
  }

  return (query: string, home: string | undefined) => {
    const { items, rest } = selectList(query);
    const sources = [...rest.matchAll(SOURCE)].flatMap(([, schema, name, alias]) => {
      const within = (owner?: string) =>
        byName.get(nameKey(qualifiedName(owner && folded(owner), folded(name!))));
      const table = within(schema ?? home) ?? within();
      return table ? { table, names: [name!, alias ?? name!].map(folded) } : [];
    });
    return items.flatMap((item): { name: string; like?: TypedColumn }[] => {
      const [, value = item.trim(), alias] = ALIASED.exec(item.trim()) ?? BARE_ALIAS.exec(item.trim()) ?? [];
      const [, owner, column] = COLUMN.exec(value) ?? [];
      const offered = sources
        .filter(({ names }) => !owner || names.includes(folded(owner)))
        .flatMap(({ table }) => table.columns);
      if (column === "*" && offered.length > 0) return offered.map((like) => ({ name: like.name, like }));
      const name = unquoted(alias ?? column ?? value);
      if (column) return [{ name, like: offered.find((it) => it.name.toLowerCase() === folded(column)) }];
      const count = /^count\([^()]*\)$/i.test(value) ? (engine === "mssql" ? "int" : "bigint") : undefined;
      const spelling = /^cast\([^()]* as ([\w ]+(?:\([\w, ]+\))?)\)$/i.exec(value)?.[1] ?? count;
      return [{ name, like: spelling ? typed(name, spelling) : undefined }];
    });
  };
}

/** Each view as a table with no key. One none of whose columns has a known type is left out. */
export function viewTables(schema: TypedSchema, losses: OrmLosses): TypedTable[] {
  const selectedBy = selectionsIn(schema);

  function columnsOf(view: View): TypedColumn[] {
    const found = selectedBy(view.query, view.schema);
    const columns = found.flatMap(({ name: own, like }, at) => {
      const name = view.columns?.[at] ?? own;
      if (like)
        return {
          name,
          sourceName: name,
          type: like.type,
          meaning: like.meaning,
          note: view.columnNotes?.[name],
        };
      losses.gather(
        "view-column",
        "Left out, since the view's query does not show its type",
        subjectOf(view, name),
      );
      return [];
    });
    return [...new Map(columns.map((it) => [it.name, it])).values()];
  }

  return schema.views.flatMap((view) => {
    const columns = columnsOf(view);
    losses.lacks(columns.length > 0 ? "queries for views" : "views without known columns", subjectOf(view));
    const name = qualifiedName(view.schema, view.name);
    return columns.length > 0
      ? { ...name, note: view.note, columns, uniqueKeys: [], indexes: [], checks: [] }
      : [];
  });
}
