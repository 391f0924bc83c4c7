/** SQL Server's procedures and functions, with a .NET name and type for all that they take and give. */
import { subjectOf } from "@/lib/engines/ddl/dialect";
import { systemSpelling } from "@/lib/engines/mssql/script/columns";
import { meaningOf } from "@/lib/engines/types/meaning";
import { parseColumnType, type ColumnType } from "@/lib/schema/column-type";
import type { SqlObject } from "@/lib/schema/model";
import { nameKey, type QualifiedName } from "@/lib/schema/names";
import { NameSet, pascalCase, wordsOf } from "../orm/names";
import { parseSignature, type ResultSet, type Signature, type Value } from "../orm/signature";
import type { Hierarchy } from "./hierarchy";
import { memberName, typeName } from "./identifiers";
import { OBJECT_MEMBERS, type Model } from "./model";
import type { RowClass } from "./results";
import { selectionsOf } from "./selections";
import type { Settings } from "./settings";
import { clrTypeOf, withOlderTypes, type ClrType } from "./types";
import { selectionsIn } from "./views";

export interface Parameter extends Omit<Value, "type"> {
  readonly sqlType: ColumnType;
  readonly type: ClrType;
}

export interface Routine extends QualifiedName {
  readonly kind: Signature["kind"];
  readonly method: string;
  readonly parameters: readonly Parameter[];
  readonly returns?: ClrType;
  /** Where its rows are of an unknown shape, the caller names their class. */
  readonly results: readonly RowClass[] | "unknown";
}

const DATA_TABLE: ClrType = { name: "DataTable", isReference: true };
const TEXT: ClrType = { name: "string", isReference: true };
const OBJECT: ClrType = { name: "object", isReference: true };

export const isCallable = ({ kind, engine }: SqlObject, settings: Settings) =>
  engine === "mssql" && settings.engine === "mssql" && /^(?:procedure|function|signature)$/.test(kind);

export function routinesOf(objects: readonly SqlObject[], hierarchies: readonly Hierarchy[], model: Model) {
  const { schema, losses, typeNames } = model;
  const selectedBy = selectionsIn(schema);
  const byTable = new Map(hierarchies.map((it) => [nameKey(it.entity.table), it]));
  const aliases = new Map(schema.domains.map(({ name, type }) => [name.toLowerCase(), type]));
  const results = new Map<string, RowClass>();

  function typesOf(spelling: string) {
    const given = parseColumnType(
      systemSpelling(spelling.toLowerCase().replace(/^sysname$/, "nvarchar(128)")),
    );
    const sqlType = aliases.get(given.name) ?? given;
    const meaning = meaningOf(sqlType, "mssql");
    const type = meaning.kind === "geometry" ? undefined : clrTypeOf({ type: sqlType, meaning }, "mssql");
    return { sqlType, type: sqlType.name === "sql_variant" ? OBJECT : type && withOlderTypes(type) };
  }

  function classFor(wanted: string, columns: readonly Value[], owner: QualifiedName): RowClass {
    const key = JSON.stringify([wanted, columns]);
    if (results.has(key)) return results.get(key)!;
    const name = typeNames.take(typeName(wanted));
    const [names, seen] = [new NameSet([name, ...OBJECT_MEMBERS]), new Set([""])];
    const properties = columns.flatMap((it, at) => {
      const { type } = typesOf(it.type);
      const column = seen.has(it.name.toLowerCase()) ? at : it.name;
      seen.add(it.name.toLowerCase());
      const message = "Left out, since the provider has no .NET type for it";
      if (!type || type === OBJECT)
        return losses.gather("unmapped-type", message, subjectOf(owner, it.name)) ?? [];
      return { name: names.take(memberName(it.codeName ?? it.name)), column, type, notNull: it.notNull };
    });
    return results.set(key, { name, properties }).get(key)!;
  }

  function rowsOf(
    { table, columns, codeName }: ResultSet,
    method: string,
    owner: QualifiedName,
    isAlone: boolean,
  ) {
    const hierarchy = table && byTable.get(nameKey(table));
    if (!hierarchy) return columns && classFor(codeName ?? `${method}Result`, columns, owner);
    const { entity, classes } = hierarchy;
    const fields = [...entity.fields.values()];
    // Only EF Core can choose a row's subclass, and it reads one result set.
    if (classes.length > 1 && !isAlone) {
      const all = fields.map(({ name, column }) => ({
        ...column,
        codeName: name,
        type: column.type.spelling,
        default: undefined,
      }));
      return classFor(`${entity.name}Row`, all, owner);
    }
    const properties = fields.map(({ name, column }) => {
      return { name, column: column.name, type: model.typeOf(column), notNull: column.notNull };
    });
    return { name: entity.name, isEntity: true, properties };
  }

  /** Several queries may be several result sets or the branches of an IF, so only a lone one tells the shape. */
  function resultsInBody(queries: readonly string[], { schema: home }: SqlObject): ResultSet[] {
    if (queries.length === 0) return [];
    const found = queries.length === 1 ? selectedBy(queries[0]!, home) : [];
    const columns = found.flatMap(({ name, like }) =>
      like ? { name, codeName: pascalCase(wordsOf(name), "column"), type: like.type.spelling } : [],
    );
    return [columns.length > 0 && columns.length === found.length ? { columns } : {}];
  }

  function routineOf(object: SqlObject): Routine | undefined {
    const lacks = (what: string) => losses.lacks(what, subjectOf(object));
    const signature = parseSignature(object.sql);
    if (!signature) return lacks("methods for routines whose signature cannot be told");
    const { kind, body } = signature;
    const parameters = signature.parameters.flatMap((it) => {
      const { sqlType, type } = it.isTable
        ? { sqlType: parseColumnType(it.type), type: DATA_TABLE }
        : typesOf(it.type);
      // The server reads a path such as /1/3/ from text.
      const isPath = sqlType.name === "hierarchyid" && !it.direction;
      return isPath
        ? { ...it, ...typesOf("nvarchar(4000)"), type: TEXT }
        : type
          ? { ...it, sqlType, type }
          : [];
    });
    const isScalar = kind === "function" && signature.results.length === 0;
    const returns = isScalar ? typesOf(signature.returns ?? "").type : undefined;
    if (parameters.length < signature.parameters.length || (isScalar && (!returns || returns === OBJECT)))
      return lacks("methods for routines with a type that it cannot map");

    const hasBody = object.kind !== "signature";
    if (hasBody) lacks("bodies for routines");
    const method = memberName(
      signature.codeName ?? (hasBody ? pascalCase(wordsOf(object.name), "routine") : object.name),
      "routine",
    );
    const isStated = !hasBody || isScalar || signature.results[0]?.columns;
    const sets = isStated ? signature.results : resultsInBody(selectionsOf(object.sql, body), object);
    const isKnown = sets.every(({ table, columns }) => columns ?? (table && byTable.has(nameKey(table))));
    const isUnknown = !isKnown || (kind === "function" && !isScalar && sets.length !== 1);
    if (isUnknown)
      losses.gather(
        "result-unknown",
        "The caller gives the class of the rows, since their columns cannot be told",
        subjectOf(object),
        "info",
      );
    const rows = isUnknown ? "unknown" : sets.map((it) => rowsOf(it, method, object, sets.length === 1)!);
    return { schema: object.schema, name: object.name, kind, method, parameters, returns, results: rows };
  }

  const routines = objects.flatMap((it) => routineOf(it) ?? []);
  return { routines, results: [...results.values()] };
}
