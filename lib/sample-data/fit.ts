import { mapTables, type TypedColumn, type TypedSchema } from "@/lib/engines/ddl/dialect";
import { fitSchema } from "@/lib/engines/ddl/write";
import { fitToEngine } from "@/lib/formats/orm/fitted";
import type { EngineId, Schema } from "@/lib/schema/model";

/** The schema that Crowfoot's DDL makes on the engine. What that loses is for the DDL to report. */
export async function fittedSchema(source: Schema, engine: EngineId): Promise<TypedSchema> {
  const schema = await fitted(source, engine);
  if (engine === "mssql") return schema;
  return mapTables(schema, (table) => ({ ...table, columns: table.columns.map(withoutRowVersion) }));
}

/** Elsewhere, what was SQL Server's row version is plain bytes. */
const withoutRowVersion = (column: TypedColumn): TypedColumn =>
  column.meaning.kind === "rowversion"
    ? { ...column, meaning: { kind: "binary", length: 8, fixed: true } }
    : column;

async function fitted(source: Schema, engine: EngineId): Promise<TypedSchema> {
  const exactCase = source.engine === engine ? source.exactCase : undefined;
  if (engine !== "oracle" && engine !== "snowflake") return (await fitToEngine(source, engine)).schema;
  const dialect =
    engine === "oracle"
      ? (await import("@/lib/engines/oracle/ddl/dialect")).oracleDdlFor(source)
      : (await import("@/lib/engines/snowflake/ddl/dialect")).SNOWFLAKE_DDL;
  return { ...fitSchema(source, dialect).schema, engine, exactCase };
}
