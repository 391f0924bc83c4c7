/**
 * A backup is gzipped JSON lines: a header, each table's heading followed by its rows, and an end. Every later
 * release must read it, so it may be added to but not changed.
 */
import { pipeline, Readable, type Transform } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import { z } from "zod";
import { InputError, isInputError } from "@/lib/schema/diagnostics";
import manifest from "@/package.json" with { type: "json" };

const FORMAT = "crowfoot-backup";
const VERSION = 1;
const OPENING = `{"format":"${FORMAT}"`;
const LINE_FEED = 10;

const HEADER = z.object({ createdAt: z.string(), migrations: z.array(z.string()).min(1) });
const HEADING = z.object({ table: z.string(), columns: z.array(z.string()).min(1) });
/** Each value as Postgres writes it in text. */
const ROW = z.array(z.string().nullable());
const END = z.object({ end: z.literal(true), rows: z.number() });
const LINE = z.union([ROW, HEADING, END]);

export type Heading = z.infer<typeof HEADING>;
export type Row = z.infer<typeof ROW>;
/** A table's heading, or some of the rows of the table last headed. */
export type Part = Heading | Row[];

export interface Backup extends z.infer<typeof HEADER> {
  readonly parts: AsyncIterable<Part>;
}

/** An error on either side ends both, and reaches the reader. */
const through = (source: AsyncIterable<unknown>, transform: Transform): AsyncIterable<Buffer> =>
  pipeline(Readable.from(source, { objectMode: false }), transform, () => {});

export function encodeBackup({ createdAt, migrations, parts }: Backup): AsyncIterable<Uint8Array> {
  const line = (value: unknown) => `${JSON.stringify(value)}\n`;
  async function* text() {
    yield line({ format: FORMAT, version: VERSION, crowfoot: manifest.version, createdAt, migrations });
    let rows = 0;
    for await (const part of parts) {
      if (Array.isArray(part)) rows += part.length;
      yield Array.isArray(part) ? part.map(line).join("") : line(part);
    }
    yield line({ end: true, rows });
  }
  // Most of it is bytes in hex, which more effort hardly shrinks.
  return through(text(), createGzip({ level: 1, chunkSize: 1 << 16 }));
}

const cutShort = () => new InputError("backup-truncated", "The backup is cut short. Copy it again, in full.");
const damaged = (how: string) => new InputError("backup-damaged", `The backup is damaged: ${how}.`);
const notBackup = (what: string) => new InputError("not-a-backup", `This is not a Crowfoot backup. ${what}`);
const MADE_BY = 'A backup is the file that "crowfoot backup" writes.';

function whatElse(start: string): string {
  if (start === "") return "It is empty.";
  if (start.startsWith("PK"))
    return "It is a zip file. To import a project's archive, drop it on the dashboard.";
  if (start.startsWith(OPENING)) return "It is one that has been unpacked. Compress it again with gzip.";
  if (/^(PGDMP|--)/.test(start)) return "It looks like the work of pg_dump, which psql or pg_restore loads.";
  return MADE_BY;
}

/** Passes the bytes on, once `check` has seen how they start. */
async function* checkingStart(source: AsyncIterable<Uint8Array>, check: (start: string) => void) {
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of source) {
    if (!start) yield chunk;
    else if ((start = Buffer.concat([start, chunk])).length >= OPENING.length) {
      check(start.toString("latin1", 0, OPENING.length));
      yield start;
      start = undefined;
    }
  }
  if (!start) return;
  check(start.toString("latin1"));
  yield start;
}

async function* linesOf(source: AsyncIterable<Uint8Array>): AsyncGenerator<unknown, undefined> {
  const packed = checkingStart(source, (start) => {
    if (!start.startsWith("\x1f\x8b")) throw notBackup(whatElse(start));
  });
  const text = checkingStart(through(packed, createGunzip({ chunkSize: 1 << 16 })), (start) => {
    if (start !== OPENING) throw notBackup(start.startsWith("--") ? whatElse(start) : MADE_BY);
  });
  let pending: Uint8Array[] = [];
  try {
    for await (let chunk of text) {
      for (let end; (end = chunk.indexOf(LINE_FEED)) >= 0; chunk = chunk.subarray(end + 1)) {
        yield JSON.parse(Buffer.concat([...pending, chunk.subarray(0, end)]).toString());
        pending = [];
      }
      pending.push(chunk);
    }
  } catch (error) {
    if (isInputError(error)) throw error;
    if (error instanceof SyntaxError) throw damaged("a line of it is not JSON");
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw cutShort();
    throw code?.startsWith("Z_") ? damaged(`gzip reports "${message}"`) : error;
  }
}

/** One statement takes at most 65,535 values. */
const BATCH = { values: 10_000, characters: 4_000_000 };

/** It ends without an error only if the backup is whole, so nothing may be committed before then. */
async function* partsOf(lines: AsyncIterable<unknown>): AsyncGenerator<Part> {
  let heading: Heading | undefined;
  let batch: Row[] = [];
  let [characters, rows, hasEnded] = [0, 0, false];
  for await (const json of lines) {
    const line = LINE.safeParse(json).data;
    if (!line || hasEnded) throw damaged("it holds a line that does not belong there");
    const isFull = characters > BATCH.characters || batch.length * (batch[0]?.length ?? 0) > BATCH.values;
    if (batch.length > 0 && (isFull || !Array.isArray(line))) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    if (Array.isArray(line)) {
      if (line.length !== heading?.columns.length) throw damaged("a row does not fit its table");
      batch.push(line);
      for (const value of line) characters += value?.length ?? 0;
      rows++;
    } else if ("table" in line) yield (heading = line);
    else if (line.rows === rows) hasEnded = true;
    else throw damaged(`it holds ${rows} of its ${line.rows} rows`);
  }
  if (!hasEnded) throw cutShort();
}

/** Reads the header. `known` are the names of this release's migrations. */
export async function decodeBackup(
  source: AsyncIterable<Uint8Array>,
  known: readonly string[],
): Promise<Backup> {
  const lines = linesOf(source);
  try {
    const { value: first } = await lines.next();
    const newer = (sign: string) =>
      new InputError("newer-backup", `The backup was made by a newer Crowfoot (${sign}). Upgrade Crowfoot.`);
    const version = z.object({ version: z.number() }).safeParse(first).data?.version ?? 0;
    if (version > VERSION) throw newer(`its format is version ${version}`);
    const header = HEADER.safeParse(first).data;
    if (!header) throw damaged("its header cannot be read");
    const unknown = header.migrations.find((name) => !known.includes(name));
    if (unknown) throw newer(`it has the migration ${unknown}`);
    return { ...header, parts: partsOf(lines) };
  } catch (error) {
    await lines.return(undefined);
    throw error;
  }
}
