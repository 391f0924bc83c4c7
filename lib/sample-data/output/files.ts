/** Sample data as files, whose text is made while it is read. */
import { safePaths } from "@/lib/formats/input/archive-names";
import type { EngineId } from "@/lib/schema/model";
import { nameKey } from "@/lib/schema/names";
import { printDelimited } from "@/lib/structured/delimited";
import type { SampleData, SampleTable } from "../result";
import { deleteStatements, insertStatements } from "../statements";
import { csvCell, jsonValue } from "./cells";

export type OutputKind = "insert" | "delete" | "csv" | "json";

export interface SampleFile {
  readonly name: string;
  chunks(): Iterable<string>;
}

const CHUNK_LENGTH = 64 * 1024;

function* gathered(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces)
    if ((chunk += piece).length >= CHUNK_LENGTH) {
      yield chunk;
      chunk = "";
    }
  if (chunk) yield chunk;
}

const fileOf = (name: string, pieces: () => Iterable<string>): SampleFile => ({
  name,
  chunks: () => gathered(pieces()),
});

function* script(statements: Iterable<string>): Generator<string> {
  for (const statement of statements) yield `${statement};\n`;
}

function* csvOf(sample: SampleTable, engine: EngineId): Generator<string> {
  const { columns } = sample;
  yield printDelimited([columns.map(({ name }) => name)], ",");
  for (const row of sample.rows())
    yield `${row.map((value, at) => csvCell(value, columns[at]!, engine)).join(",")}\n`;
}

function* jsonList(sample: SampleTable, indent = ""): Generator<string> {
  const { columns } = sample;
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}: `);
  let separator = "";
  yield "[";
  for (const row of sample.rows()) {
    const fields = row.map((value, at) => keys[at] + jsonValue(value, columns[at]!.meaning));
    yield `${separator}\n${indent}  { ${fields.join(", ")} }`;
    separator = ",";
  }
  yield indent ? `\n${indent}]` : "\n]\n";
}

function* jsonDocument(tables: readonly SampleTable[]): Generator<string> {
  yield "{";
  for (const [at, sample] of tables.entries()) {
    yield `${at > 0 ? "," : ""}\n  ${JSON.stringify(nameKey(sample.table))}: `;
    yield* jsonList(sample, "  ");
  }
  yield "\n}\n";
}

/** With `oneFile`, INSERTs come without their DELETEs, and JSON is one object. CSV is always a file a table. */
export function sampleFiles(
  data: SampleData,
  kind: OutputKind,
  { oneFile }: { oneFile: boolean },
): SampleFile[] {
  const { tables, engine } = data;
  const inserts = fileOf("insert.sql", () => script(insertStatements(data)));
  const deletes = fileOf("delete.sql", () => script(deleteStatements(data)));
  if (kind === "insert") return oneFile ? [inserts] : [inserts, deletes];
  if (kind === "delete") return [deletes];
  if (kind === "json" && oneFile) return [fileOf("rows.json", () => jsonDocument(tables))];
  const stems = tables.map(({ table: { schema, name } }) =>
    (schema ? `${schema}.${name}` : name).replace(/[\\/]/g, "_"),
  );
  const names = safePaths(stems, `.${kind}`);
  return tables.map((sample, at) =>
    fileOf(names[at]!, () => (kind === "csv" ? csvOf(sample, engine) : jsonList(sample))),
  );
}
