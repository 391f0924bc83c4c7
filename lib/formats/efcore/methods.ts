/** A routine as a method of the context. Every value travels as a parameter. */
import { inQuotes } from "@/lib/engines/sql/quoting";
import { words } from "@/lib/engines/sql/words";
import { camelCase, NameSet, wordsOf } from "../orm/names";
import { declared } from "./classes";
import { block, call, chain, given, indented, literal, paragraphs, type Maybe } from "./csharp";
import { memberName } from "./identifiers";
import { constantOf, declarationOf, modifierOf, sqlParameter } from "./parameters";
import type { RowClass } from "./results";
import type { Routine } from "./routines";
import type { Settings } from "./settings";
import { ROUTINE_TYPES } from "./types";

const LOCALS = [...words(`parameters rows command reader returnValue _ Database Set TRow ${ROUTINE_TYPES}`)];
const RETURN_VALUE =
  'new SqlParameter("@returnValue", SqlDbType.Int) { Direction = ParameterDirection.Output }';

const bracketed = (name: string) => inQuotes(name, "[", "]");
/** EF Core takes raw SQL for a format string. */
const rawSql = (sql: string) => literal(sql.replace(/[{}]/g, "$&$&"));

function queryOf(rows: RowClass | undefined, sql: string): string {
  const start = rows?.isEntity
    ? `Set<${rows.name}>().FromSqlRaw`
    : `Database.SqlQueryRaw<${rows?.name ?? "TRow"}>`;
  return call(start, rawSql(sql), "parameters");
}

/** EF Core reads only the first result set, and only columns that have a name. */
function readerStatements(
  results: readonly RowClass[],
  lists: readonly string[],
  sql: string,
  settings: Settings,
) {
  const loops = results.map(({ name, properties }, at) => {
    const values = properties.map(({ name, column, type, notNull }) => {
      const key = typeof column === "string" ? literal(column) : String(column);
      const value = `reader.GetFieldValue<${type.name}>(${key})`;
      return `${name} = ${notNull ? value : `reader.IsDBNull(${key}) ? default(${declared(type, false, settings)}) : ${value}`},`;
    });
    const add = `${block(`${lists[at]}.Add(new ${name}`, [values.join("\n")])});`;
    return `${block("while (reader.Read())", [add])}\nreader.NextResult();`;
  });
  const command = [
    "using var command = Database.GetDbConnection().CreateCommand();",
    `command.CommandText = ${literal(sql)};`,
    "command.Transaction = Database.CurrentTransaction?.GetDbTransaction();",
    "command.CommandTimeout = Database.GetCommandTimeout() ?? command.CommandTimeout;",
    "command.Parameters.AddRange(parameters);",
    "using var reader = command.ExecuteReader();",
  ];
  return [
    ...results.map(({ name }, at) => `var ${lists[at]} = new List<${name}>();`),
    "Database.OpenConnection();",
    block("try", [command.join("\n"), ...loops]),
    block("finally", ["Database.CloseConnection();"]),
  ].join("\n");
}

/** `mapping` goes in `OnModelCreating`, and lets a query call a scalar function. */
export function methodsOf(routine: Routine, method: string, settings: Settings) {
  const { parameters, returns, results } = routine;
  const locals = new NameSet([...LOCALS, method]);
  const variables = parameters.map(({ name, codeName }) =>
    locals.take(memberName(codeName ?? (settings.keepsNames ? name : camelCase(wordsOf(name))))),
  );
  const declarations = parameters.map((it, at) => declarationOf(it, variables[at]!, settings));
  const optionalFrom = parameters.findLastIndex((it) => !constantOf(it)) + 1;
  const withDefaults = declarations.map((it, at) =>
    at < optionalFrom ? it : `${it} = ${constantOf(parameters[at]!)}`,
  );
  const values = parameters.map((it, at) => sqlParameter(it, `@p${at}`, variables[at]!, settings));
  const array = (items: readonly string[]) =>
    items.length > 0
      ? `${block("var parameters = new[]", [items.map((it) => `${it},`).join("\n")])};`
      : "var parameters = Array.Empty<SqlParameter>();";
  const home = routine.schema ?? settings.defaultSchema ?? "dbo";
  const target = `${bracketed(home)}.${bracketed(routine.name)}`;
  const sets = results === "unknown" ? [undefined] : results;
  const name = results === "unknown" ? `${method}<TRow>` : method;
  const head = (type: string, list: readonly string[]) => `public virtual ${type} ${call(name, ...list)}`;
  const namespaces = ["System.Data", "System.Linq", "Microsoft.Data.SqlClient"];
  const done = (code: string, mapping?: Maybe) => ({ code, mapping, namespaces });

  if (routine.kind === "function") {
    const invoked = call(target, ...parameters.map((_, at) => `@p${at}`));
    const type = returns ? declared(returns, false, settings) : `IQueryable<${sets[0]?.name ?? "TRow"}>`;
    const value = returns
      ? `${call(`Database.SqlQueryRaw<${type}>`, rawSql(`SELECT ${invoked} AS [Value]`), "parameters")}.AsEnumerable().Single()`
      : queryOf(sets[0], `SELECT * FROM ${invoked}`);
    const code = block(head(type, withDefaults), [`${array(values)}\nreturn ${value};`]);
    if (!returns || parameters.some((it) => it.direction ?? it.isTable ?? it.type.name === "object"))
      return done(code);
    const sample = call(method, ...parameters.map((it) => `default(${declared(it.type, false, settings)})`));
    const calls = [call("HasName", literal(routine.name)), call("HasSchema", literal(home))];
    return done(code, `${chain(`modelBuilder.HasDbFunction(() => ${sample})`, calls)};`);
  }

  const areNamed = parameters.every((it) => /^[\p{L}\d_@#$]+$/u.test(it.name));
  const passed = parameters.map(
    (it, at) => `${areNamed ? `@${it.name} = ` : ""}@p${at}${it.direction ? " OUTPUT" : ""}`,
  );
  const sql = `EXEC @returnValue = ${target} ${passed.join(", ")}`.trimEnd();
  const start = array([...values, RETURN_VALUE]);
  const outputs = parameters.map(
    ({ direction, type }, at) =>
      direction &&
      `${variables[at]} = parameters[${at}].Value as ${type.name}${type.isReference ? "" : "?"};`,
  );
  const status = `(int)parameters[${parameters.length}].Value`;
  if (sets.length === 0) {
    const lines = [
      start,
      `Database.ExecuteSqlRaw(${rawSql(sql)}, parameters);`,
      ...outputs,
      `return ${status};`,
    ];
    return done(block(head("int", withDefaults), [given(lines).join("\n")]));
  }

  const needsReader =
    results !== "unknown" &&
    (results.length > 1 || results[0]!.properties.some((it) => typeof it.column === "number"));
  const lists = sets.length > 1 ? sets.map((_, at) => locals.take(`rows${at + 1}`)) : ["rows"];
  const types = sets.map((it) => `List<${it?.name ?? "TRow"}>`);
  const tuple = (items: readonly string[]) => (items.length > 1 ? `(${items.join(", ")})` : items[0]!);
  if (needsReader) namespaces.push("Microsoft.EntityFrameworkCore.Storage");
  const lines = [
    start,
    needsReader
      ? readerStatements(results, lists, sql, settings)
      : `var rows = ${queryOf(sets[0], sql)}.ToList();`,
    ...outputs,
    `returnValue = ${status};`,
    `return ${tuple(lists)};`,
  ];
  const handedOn = call(name, ...parameters.map((it, at) => modifierOf(it) + variables[at]!), "out _");
  return done(
    paragraphs([
      `${head(tuple(types), withDefaults)}\n${indented(`=> ${handedOn};`)}`,
      block(head(tuple(types), [...declarations, "out int returnValue"]), [given(lines).join("\n")]),
    ]),
  );
}
