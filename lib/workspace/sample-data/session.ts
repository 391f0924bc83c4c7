/** The worker's side of the sample-data dialog. It keeps the last job's rows, so that another view of them is instant. */
import { isNumeric } from "@/lib/engines/types/meaning";
import { textOf } from "@/lib/sample-data/output/cells";
import { sampleFiles, type OutputKind, type SampleFile } from "@/lib/sample-data/output/files";
import { zipChunks } from "@/lib/sample-data/output/zip";
import type { SampleData, SampleTable } from "@/lib/sample-data/result";
import { generateLocated, requestOf } from "@/lib/sample-data/template/apply";
import { tablesToFill } from "@/lib/sample-data/template/tables-to-fill";
import { readTemplate } from "@/lib/sample-data/template/read";
import { counted, formatDiagnostic, isInputError } from "@/lib/schema/diagnostics";
import { findTable } from "@/lib/schema/lookup";
import { nameKey } from "@/lib/schema/names";
import { MAX_APP_BYTES, MAX_APP_ROWS, type SampleJob } from "./job";

const PREVIEW_ROWS = 200;
const ELSEWHERE = "For more, use crowfoot sample-data on the command line.";

const keyOf = ({ table }: SampleTable) => nameKey(table.sourceName ?? table);

async function generate({ schema, choices, template: file }: SampleJob): Promise<SampleData> {
  const request = requestOf(choices, file && readTemplate(file));
  const counts = new Map(request.settings.map((it) => [it.table, it.rows]));
  // A junction table of a many-to-many reference may have a count, and is not among the schema's tables.
  const others = [...counts.keys()].filter((key) => !findTable(schema, key));
  const keys = [...tablesToFill(schema, request.tables).map(nameKey), ...others];
  const total = keys.reduce((sum, key) => sum + (counts.get(key) ?? request.rows), 0);
  if (total > MAX_APP_ROWS)
    throw new Error(
      `That is ${counted(total, "row")}, and the app makes at most ${MAX_APP_ROWS.toLocaleString("en")}. ${ELSEWHERE}`,
    );
  return generateLocated(schema, request);
}

function startOf(file: SampleFile | undefined) {
  const [text = "", more] = file?.chunks() ?? [];
  const isWhole = more === undefined;
  return { name: file?.name ?? "", text: isWhole ? text : text.replace(/\n?$/, "\n…\n"), isWhole };
}

export class SampleSession {
  #data!: SampleData;

  /** Of an error only the message reaches the page, so its place goes into that. */
  async prepare(job: SampleJob): Promise<void> {
    try {
      this.#data = await generate(job);
    } catch (error) {
      if (!isInputError(error)) throw error;
      throw new Error(formatDiagnostic({ ...error.place, message: error.message }), { cause: error });
    }
  }

  /** The first rows of a table, or of the first table if that one has none, and the start of the output. */
  preview(kind: OutputKind, wanted: string | undefined) {
    const { tables, engine, diagnostics } = this.#data;
    const at = Math.max(
      0,
      tables.findIndex((it) => keyOf(it) === wanted),
    );
    const sample = tables[at];
    const read = sample?.reader(sample.columns);
    const rows = Array.from({ length: Math.min(sample?.count ?? 0, PREVIEW_ROWS) }, (_, position) =>
      read!(position).map((value, index) =>
        value === null ? null : textOf(value, sample!.columns[index]!.meaning, engine),
      ),
    );
    return {
      counts: new Map(tables.map((it) => [keyOf(it), it.count])),
      diagnostics,
      table: sample && keyOf(sample),
      columns:
        sample?.columns.map(({ name, type, meaning }) => ({
          name,
          type: type.spelling,
          numeric: isNumeric(meaning),
        })) ?? [],
      rows,
      output: startOf(sampleFiles(this.#data, kind, { oneFile: true })[kind === "csv" ? at : 0]),
    };
  }

  /** `onProgress` is told how many bytes are written. */
  file(kind: OutputKind, onProgress: (bytes: number) => void): { extension: string; content: Blob } {
    const files = sampleFiles(this.#data, kind, { oneFile: true });
    const [only] = files.length === 1 ? files : [];
    const parts: Blob[] = [];
    let size = 0;
    for (const chunk of only?.chunks() ?? zipChunks(files)) {
      const part = new Blob([chunk as BlobPart]);
      if ((size += part.size) > MAX_APP_BYTES)
        throw new Error(`The file would be more than ${MAX_APP_BYTES / 2 ** 20} MB. ${ELSEWHERE}`);
      if (parts.push(part) % 8 === 0) onProgress(size);
    }
    return { extension: only ? only.name.replace(/.*\./s, ".") : ".zip", content: new Blob(parts) };
  }
}

export type SamplePreview = ReturnType<SampleSession["preview"]>;
