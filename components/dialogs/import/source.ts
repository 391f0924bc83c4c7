/** Turns what a person gave into DBML files, by way of the server. */
import type { Positions } from "@/lib/diagram/scene-types";
import { parseConnectionString } from "@/lib/engines/connection/connection-string";
import type { SourceFile } from "@/lib/formats/format";
import { READ_FROM_ARCHIVE } from "@/lib/formats/input/archive-names";
import { takeSidecar } from "@/lib/formats/input/folder";
import type { ConvertReply, SchemaSummary } from "@/lib/project/api-types";
import { MAIN_FILE } from "@/lib/project/document";
import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import { convert, introspect, listFormats } from "@/lib/workspace/api";
import { ApiError } from "@/lib/workspace/request";
import { applicationToSend, yamlBesideQueries } from "./application-files";
import { filesToSend, inMemory, withoutDatabaseRows, type ChosenFile } from "./chosen-files";
import { zipIfArchive } from "./unzipped-archive";

/** Holds all three kinds of input, so that a look at another tab loses none. */
export interface Source {
  readonly kind: "files" | "text" | "database";
  readonly files: readonly ChosenFile[];
  readonly text: string;
  readonly connection: string;
  /** The only ones to read of a database. */
  readonly schemas?: readonly string[];
  /** A format's id. Without it, the server detects the format. */
  readonly from?: string;
  readonly encoding?: string;
  readonly joinKeysOnly?: boolean;
}

export interface Imported {
  /** The source's format. A database has none. */
  readonly from?: string;
  readonly files: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: SchemaSummary;
  /** Where the source's own diagram has its tables and notes. */
  readonly positions?: Positions;
  /** The project's archive in which the files were found. */
  readonly archive?: Blob;
}

const PASTED = "pasted";
const NO_SCHEMA = ["empty-source", "undetected-format"];

const filesOf = ({ files }: ConvertReply) => files.map(({ name, content }) => ({ name, text: content }));

export async function readSource(
  source: Source,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Imported> {
  if (source.kind === "database") {
    const { dbml, ...rest } = await introspect(source.connection, signal, source.schemas);
    return { ...rest, files: [{ name: MAIN_FILE, text: dbml }] };
  }
  const { from, encoding } = source;
  const keys = source.joinKeysOnly && ({ "join-keys-only": "true" } as const);
  const extensions = (await listFormats(signal))
    .filter(({ id, read }) => read && id === (from ?? id))
    .flatMap((it) => it.extensions);
  const { sidecar, rest: given } = takeSidecar(
    source.kind === "files"
      ? await zipIfArchive(source.files)
      : [{ name: PASTED, content: new Blob([source.text]) }],
  );
  const send = async (chosen: readonly ChosenFile[]) => {
    const files = await Promise.all([...chosen, ...(sidecar ? [sidecar] : [])].map(inMemory));
    return {
      files,
      reply: await convert({ files, from, encoding, ...keys, to: "dbml" }, signal, onProgress),
    };
  };
  const withoutCode = async () => {
    const chosen = await withoutDatabaseRows(given, extensions);
    return send([...filesToSend(chosen, extensions), ...(await yamlBesideQueries(chosen, extensions))]);
  };
  const application = await applicationToSend(given, extensions);
  // Only the server can tell that code holds no model. A database or an export beside it is then the source.
  const { files, reply } = await (application.length === 0
    ? withoutCode()
    : send(application).catch((error: unknown) => {
        if (error instanceof ApiError && NO_SCHEMA.includes(error.problem.code)) return withoutCode();
        throw error;
      }));
  const diagnostics = reply.diagnostics.filter(({ code }) => code !== READ_FROM_ARCHIVE);
  const isArchive = diagnostics.length < reply.diagnostics.length;
  const positions = reply.positions && new Map(reply.positions);
  return {
    ...reply,
    files: filesOf(reply),
    diagnostics,
    positions,
    ...(isArchive && { archive: files[0]!.content }),
  };
}

/** Works on the DBML, so that a large dump is not sent again for each change of mind. */
export async function withoutTables(
  whole: Imported,
  excluded: ReadonlySet<string>,
  signal: AbortSignal,
): Promise<Imported> {
  const tables = whole.summary.tables.map(({ key }) => key).filter((key) => !excluded.has(key));
  const files = whole.files.map(({ name, text }) => ({ name, content: text }));
  const reply = await convert({ files, from: "dbml", to: "dbml", tables }, signal);
  // DBML that Crowfoot has just written has no comments to lose.
  const isLoss = ({ severity, code }: Diagnostic) =>
    severity === "loss" && (whole.from === "dbml" || code !== "dbml-reprinted");
  return {
    ...whole,
    files: filesOf(reply),
    summary: reply.summary,
    diagnostics: reply.diagnostics.filter(isLoss),
  };
}

export function describeSource({ kind, files }: Source): string {
  if (kind !== "files") return kind === "text" ? "Pasted text" : "A live database";
  const folder = commonTopFolder(files);
  return files.length === 1
    ? files[0]!.name
    : folder
      ? `The folder ${folder}`
      : counted(files.length, "file");
}

function commonTopFolder(files: readonly ChosenFile[]): string | undefined {
  const top = files[0]?.name.split("/")[0];
  return files.every(({ name }) => name.startsWith(`${top}/`)) ? top : undefined;
}

/** A name for a project made from this source: its file's, its folder's or its database's. */
export function suggestName({ kind, files, connection }: Source): string {
  const names = {
    files:
      files.length === 1 ? /([^/]+?)(?:\.\w+)?(?:\.gz)?$/.exec(files[0]!.name)?.[1] : commonTopFolder(files),
    database: kind === "database" ? parseConnectionString(connection).parameters.get("dbname") : undefined,
    text: undefined,
  };
  return names[kind]?.trim().slice(0, 100) || "Imported schema";
}
