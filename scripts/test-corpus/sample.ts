import assert from "node:assert/strict";
import { convert, type ConvertRequest } from "@/lib/formats/convert";
import type { InputFile } from "@/lib/formats/format";
import { prepareSource, readSource } from "@/lib/formats/input/source";
import { formatDiagnostic } from "@/lib/schema/diagnostics";
import { ENGINE_IDS, type EngineId, type Schema } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { parseOracle } from "@/test/oracle-parser";
import { onMariadb, onSqlite, type RunScript } from "@/test/sample-loading";
import { parseSnowflake } from "@/test/snowflake-parser";
import { runSqlite } from "@/test/sqlite";
import { requireValidTsql } from "@/test/tsql-parser";
import type { ProvingGround } from "./proving-ground";
import { loadsSampleData } from "./sample-data";

/** A file of the corpus, or a folder's files. */
export interface Sample {
  readonly name: string;
  readonly files: readonly InputFile[];
  /** Without it, the format is detected. */
  readonly from?: string;
}

/** They run in order, and one that throws has failed. */
export type Checks = Record<string, () => Promise<unknown>>;

/** What a module in ./formats exports. */
export interface CorpusFormat {
  checksOf(sample: Sample, ground: ProvingGround): Checks;
}

/** What a module in ./orms exports. It gets all the schemas at once, so that a slow tool starts only once. */
export interface CorpusOrm {
  checksOf(
    schemas: readonly { readonly name: string; readonly schema: Schema }[],
    ground: ProvingGround,
  ): Checks;
}

export const textSample = (name: string, text: string, from?: string): Sample => ({
  name,
  files: [{ name, bytes: Buffer.from(text) }],
  from,
});

export const dbmlSample = (text: string) => textSample("schema.dbml", text);

/** Converts as the command line does. Throws if that reports an error. */
export async function converted(sample: Sample, to: string, more?: Partial<ConvertRequest>): Promise<string> {
  const { files, diagnostics } = await convert({ ...sample, to, ...more });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map(formatDiagnostic).join("\n"));
  return Buffer.from(files[0]!.content).toString();
}

export const schemaOf = async (sample: Sample): Promise<Schema> =>
  (await readSource(await prepareSource(sample))).schema;

export const WITH_INFERRED = { infer: { byName: true }, options: { inactive: "include" } };

/** Works the value out when it is first asked for. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** DDL puts things after what they need, and does not name the database that it runs in. */
function comparable({ name: _name, note: _note, ...schema }: Schema) {
  const sorted = <Item extends { name: string }>(items: readonly Item[], kindOf = (_: Item) => "") =>
    items.toSorted((a, b) => (kindOf(a) + nameKey(a)).localeCompare(kindOf(b) + nameKey(b)));
  return {
    ...schema,
    views: sorted(schema.views),
    sqlObjects: sorted(schema.sqlObjects, ({ kind }) => kind),
  };
}

/** Throws unless script -> DBML -> DDL reads as the same model as the script. */
export async function sameModel(sample: Sample): Promise<void> {
  const original = await schemaOf(sample);
  const ddl = await converted(dbmlSample(await converted(sample, "dbml")), original.engine!);
  assert.deepEqual(
    comparable(await schemaOf(textSample("schema.sql", ddl, original.engine))),
    comparable(original),
  );
}

/** Throws unless two listings of a catalog have the same lines. */
export function sameListing(
  original: readonly string[],
  result: readonly string[],
  notes: readonly string[] = [],
): void {
  const counts = new Map<string, number>();
  for (const line of original) counts.set(line, (counts.get(line) ?? 0) + 1);
  for (const line of result) counts.set(line, (counts.get(line) ?? 0) - 1);
  const found = [...counts]
    .sort(([a], [b]) => a.localeCompare(b))
    .flatMap(([line, count]) => (count === 0 ? [] : `${count > 0 ? "lost" : "invented"}: ${line}`));
  if (found.length > 0) throw new Error([`${found.length} differences`, ...notes, ...found].join("\n"));
}

/** For the engines that do not run here. */
const PARSERS: Record<string, (ddl: string) => Promise<unknown>> = {
  mssql: requireValidTsql,
  oracle: parseOracle,
  snowflake: parseSnowflake,
};

/** The sample's DBML gives DDL that makes all of its tables on each real engine, but for the one in `except`. */
export function runsEverywhere(sample: Sample, ground: ProvingGround, except?: string): Checks {
  const dbml = once(async () => dbmlSample(await converted(sample, "dbml")));
  const made = new Map<string, RunScript>();
  const engines: Record<string, (ddl: string) => Promise<number>> = {
    async postgres(ddl) {
      await ground.loadDdl(ddl);
      made.set("postgres", ground.run);
      return ground.countTables();
    },
    async mysql(ddl) {
      const server = await ground.mariadb();
      const count =
        "SELECT count(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type <> 'VIEW'";
      const url = await server.createDatabase(ddl);
      made.set("mysql", onMariadb(server, url));
      return Number(await server.run(url, count));
    },
    async sqlite(ddl) {
      made.set("sqlite", onSqlite(ddl));
      // SQLite looks into a view only when it is used.
      const views = runSqlite(
        `${ddl}\nSELECT printf('SELECT 1 FROM "%w" LIMIT 0;', name) FROM sqlite_schema WHERE type = 'view'`,
      );
      return Number(
        runSqlite(
          `${ddl}\n${views}\nSELECT count(*) FROM pragma_table_list WHERE type IN ('table', 'virtual') AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'`,
        ),
      );
    },
  };
  const check = (engine: string) => async () => {
    const { tables, references } = await schemaOf(await dbml());
    const junctions = references.filter(({ cardinality }) => cardinality === "many-to-many").length;
    const count = await engines[engine]!(await converted(await dbml(), engine));
    assert(
      count >= tables.length && count <= tables.length + junctions,
      `${count} tables are made of ${tables.length}`,
    );
  };
  const fill = (engine: EngineId) => async () =>
    loadsSampleData(await schemaOf(await dbml()), engine, made.get(engine)!);
  const run = ENGINE_IDS.filter((engine) => engine in engines && engine !== except);
  return Object.fromEntries([
    ...run.flatMap((engine) => [
      [`the DDL runs on ${engine}`, check(engine)],
      ...(process.env.CROWFOOT_QUICK ? [] : [[`sample data loads on ${engine}`, fill(engine)]]),
    ]),
    ...Object.entries(process.env.CROWFOOT_QUICK ? {} : PARSERS).map(([engine, judge]) => [
      `another parser reads the DDL for ${engine}`,
      async () => judge(await converted(await dbml(), engine)),
    ]),
  ]);
}
