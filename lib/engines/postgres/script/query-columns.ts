/** Works out the columns of a query, as far as that can be done without Postgres's functions and operators. */
import type { Alias, Node, SelectStmt } from "libpg-query";
import { nodesOf, strings, tryParse } from "../parser";
import { relationName, type Catalog } from "./catalog";
import type { TableState, ViewState } from "./state";
import { Statement } from "./statement";
import { typeSpelling } from "./type-names";

export interface QueryColumn {
  readonly name: string;
  /** Absent where it cannot be told. */
  readonly type?: string;
}

interface Source {
  readonly alias?: string;
  readonly columns: readonly QueryColumn[];
}

const RESULT_TYPES = new Map(
  Object.entries({
    count: "bigint",
    row_number: "bigint",
    rank: "bigint",
    now: "timestamptz",
    lower: "text",
    upper: "text",
    concat: "text",
    string_agg: "text",
    length: "integer",
    gen_random_uuid: "uuid",
  }),
);

/** Views that are being worked out. A script can make one depend on itself with OR REPLACE. */
const open = new Set<ViewState>();

/** The tables, subqueries and functions of a FROM clause, out of their joins. */
export function fromItems(items: readonly (Node | undefined)[]): Node[] {
  return items.flatMap((item) =>
    item && "JoinExpr" in item ? fromItems([item.JoinExpr.larg, item.JoinExpr.rarg]) : (item ?? []),
  );
}

export const withNames = (columns: readonly QueryColumn[], names: readonly string[] = []) =>
  columns.map((column, position) => ({ ...column, name: names[position] ?? column.name }));

export function columnsOf(catalog: Catalog, relation: TableState | ViewState): QueryColumn[] {
  if (relation.kind === "table") return relation.columns.map(({ name, type }) => ({ name, type: type.text }));
  if (open.has(relation)) return [];
  open.add(relation);
  try {
    const { text } = relation.query;
    return withNames(queryColumns(new Statement(text, catalog, () => {}), tryParse(text)), relation.columns);
  } finally {
    open.delete(relation);
  }
}

export const columnNamesOf = (catalog: Catalog, relation: TableState | ViewState) =>
  columnsOf(catalog, relation).map(({ name }) => name);

function describe(statement: Statement, node: Node | undefined, sources: readonly Source[]): QueryColumn[] {
  const unnamed = (type?: string) => [{ name: "?column?", type }];
  if (!node) return unnamed();
  if ("ColumnRef" in node) {
    const { fields = [] } = node.ColumnRef;
    const qualifier = strings(fields.slice(0, -1)).at(-1);
    const [name] = strings(fields.slice(-1));
    const visible = sources
      .filter(({ alias }) => !qualifier || alias === qualifier)
      .flatMap((it) => it.columns);
    return name === undefined ? visible : [visible.find((column) => column.name === name) ?? { name }];
  }
  if ("TypeCast" in node) {
    const [inner] = describe(statement, node.TypeCast.arg, sources);
    const type = typeSpelling(statement, node.TypeCast.typeName!);
    const ownName = strings(node.TypeCast.typeName!.names).at(-1)!;
    return [{ name: inner && inner.name !== "?column?" ? inner.name : ownName, type }];
  }
  if ("FuncCall" in node) {
    const name = strings(node.FuncCall.funcname).at(-1)!;
    const keepsType = name === "min" || name === "max";
    const argument = keepsType ? describe(statement, node.FuncCall.args?.[0], sources)[0]?.type : undefined;
    return [{ name, type: RESULT_TYPES.get(name) ?? argument?.replace(/\(.*\)/, "") }];
  }
  if ("CoalesceExpr" in node)
    return [{ name: "coalesce", type: describe(statement, node.CoalesceExpr.args?.[0], sources)[0]?.type }];
  if ("CaseExpr" in node) {
    const results = [
      ...nodesOf("CaseWhen", node.CaseExpr.args).map(({ result }) => result),
      node.CaseExpr.defresult,
    ];
    const given = results.filter((result) => result && !nodesOf("A_Const", [result])[0]?.isnull);
    const types = new Set(given.map((result) => describe(statement, result, sources)[0]?.type));
    return [{ name: "case", type: types.size === 1 ? [...types][0] : undefined }];
  }
  const isComparison =
    "A_Expr" in node && /^(?:[<>]=?|=|<>|!?~~?\*?)$/.test(strings(node.A_Expr.name)[0] ?? "");
  if ("A_Expr" in node && node.A_Expr.kind === "AEXPR_NULLIF") return [{ name: "nullif" }];
  if (isComparison || "BoolExpr" in node || "NullTest" in node) return unnamed("boolean");
  if (!("A_Const" in node)) return unnamed();
  const { ival, fval, boolval } = node.A_Const;
  return unnamed(ival ? "integer" : fval ? "numeric" : boolval ? "boolean" : "text");
}

function selectColumns(statement: Statement, select: SelectStmt, outer: ReadonlyMap<string, QueryColumn[]>) {
  const commonTables = new Map(outer);
  const inner = (node: Node | undefined): QueryColumn[] =>
    nodesOf("SelectStmt", [node]).flatMap((it) => selectColumns(statement, it, commonTables));
  for (const { ctename, ctequery, aliascolnames } of nodesOf("CommonTableExpr", select.withClause?.ctes))
    commonTables.set(ctename!, withNames(inner(ctequery), strings(aliascolnames)));
  if (select.larg) return inner({ SelectStmt: select.larg });

  const aliased = (columns: readonly QueryColumn[], alias: Alias | undefined, name?: string): Source => ({
    alias: alias?.aliasname ?? name,
    columns: withNames(columns, strings(alias?.colnames)),
  });
  const sources = fromItems(select.fromClause ?? []).flatMap((item) => {
    if ("RangeSubselect" in item)
      return aliased(inner(item.RangeSubselect.subquery), item.RangeSubselect.alias);
    if (!("RangeVar" in item)) return [];
    const name = relationName(item.RangeVar);
    const relation = statement.catalog.tableOrView(name);
    const common = name.schema === undefined ? commonTables.get(name.name) : undefined;
    return aliased(
      common ?? (relation ? columnsOf(statement.catalog, relation) : []),
      item.RangeVar.alias,
      name.name,
    );
  });
  const firstRow = nodesOf("List", select.valuesLists)[0]?.items;
  const targets =
    firstRow?.map((val, at) => ({ val, name: `column${at + 1}` })) ?? nodesOf("ResTarget", select.targetList);
  return targets.flatMap(({ name, val }) => withNames(describe(statement, val, sources), name ? [name] : []));
}

export function queryColumns(statement: Statement, query: Node | undefined): QueryColumn[] {
  return nodesOf("SelectStmt", [query]).flatMap((select) => selectColumns(statement, select, new Map()));
}
