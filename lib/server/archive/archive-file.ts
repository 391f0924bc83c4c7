/** A whole project as one zip file, and back. This is slow for a large one, so it belongs on a pool thread. */
import { constants, gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import * as Y from "yjs";
import { z } from "zod";
import {
  Archive,
  ARCHIVE_VERSION,
  FILES_FOLDER,
  hashOf,
  refuseFileCount,
  refuseUnpackedSize,
} from "@/lib/formats/input/archive";
import { ARCHIVE_EXTENSION, ARCHIVE_FORMAT, MANIFEST, safePaths } from "@/lib/formats/input/archive-names";
import { describeBinary, isZip } from "@/lib/formats/input/binary";
import { documentOf, type ProjectContent } from "@/lib/project/content";
import { InputError } from "@/lib/schema/diagnostics";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";
import manifest from "@/package.json" with { type: "json" };
import { MAX_DOCUMENT_BYTES } from "../collaboration/stored-document";
import { PORTABLE_THREADS, type PortableThreads } from "../comments/portable";
import type { PackedVersion } from "../history/portable";
import { RENAMING } from "../http/project-bodies";
import { ARCHIVED_VERSIONS, archiveVersions, unarchiveVersions, VERSIONS_ENTRY } from "./archived-versions";
import { POSITION } from "./version-changes";

const LAYOUT_ENTRY = "layout.json";
const COMMENTS_ENTRY = "comments.json";
const LINE_WIDTH = 160;

export interface WholeProject {
  readonly name: string;
  readonly content: ProjectContent;
  readonly threads: PortableThreads;
  /** The oldest first. */
  readonly versions: readonly PackedVersion[];
}

/** Indented JSON, in which a small value such as a position takes one line. */
function readableJson(value: unknown, indent = ""): string {
  const compact = JSON.stringify(value);
  if (compact.length <= LINE_WIDTH || typeof value !== "object") return compact;
  const inner = `${indent}  `;
  const members = Array.isArray(value)
    ? value.map((item) => readableJson(item, inner))
    : Object.entries(value!)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => `${JSON.stringify(key)}: ${readableJson(member, inner)}`);
  return `${compact[0]}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${compact.at(-1)}`;
}

export function writeArchive({ name, content, threads, versions }: WholeProject): Uint8Array<ArrayBuffer> {
  refuseFileCount(content.files.length);
  const paths = safePaths(content.files.map((file) => file.name)).map((path) => FILES_FOLDER + path);
  const json = (value: unknown) => Buffer.from(`${readableJson(value)}\n`);
  const entries = {
    [MANIFEST]: json({
      format: ARCHIVE_FORMAT,
      version: ARCHIVE_VERSION,
      crowfoot: manifest.version,
      name,
      files: content.files.map(({ name, dbml }, at) => ({ name, path: paths[at], sha256: hashOf(dbml) })),
    }),
    ...Object.fromEntries(content.files.map(({ dbml }, at) => [paths[at]!, Buffer.from(dbml)])),
    [LAYOUT_ENTRY]: json(content.positions),
    [COMMENTS_ENTRY]: json(threads),
    [VERSIONS_ENTRY]: json(archiveVersions(versions)),
  };
  refuseUnpackedSize(Object.values(entries).reduce((sum, bytes) => sum + bytes.length, 0));
  const zip = new Uint8Array(zipSync(entries));
  if (zip.length <= MAX_UPLOAD_BYTES) return zip;
  throw new InputError(
    "too-large",
    `The archive is larger than the ${MAX_UPLOAD_BYTES / 2 ** 20} MB that can be uploaded.`,
  );
}

function isBackup(bytes: Uint8Array): boolean {
  try {
    return gunzipSync(bytes.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH }).includes(
      "crowfoot-backup",
    );
  } catch {
    return false;
  }
}

function notAnArchive(bytes: Uint8Array): InputError {
  const refusal = (message: string) => new InputError("not-an-archive", message);
  if (isBackup(bytes))
    return refusal('This is a backup of a whole installation. Load it with "crowfoot restore".');
  const what = isZip(bytes)
    ? `a zip file without Crowfoot's ${MANIFEST}`
    : (describeBinary(bytes) ?? (bytes.length === 0 ? "empty" : "not a zip file"));
  return refusal(
    `This file is ${what}. A project's archive is the ${ARCHIVE_EXTENSION} that "Download archive" gives.`,
  );
}

export async function readArchive(bytes: Uint8Array): Promise<WholeProject> {
  const archive = await Archive.open(bytes);
  if (!archive) throw notAnArchive(bytes);
  const { name } = archive.manifest(RENAMING);
  const files = await archive.files();
  const positions = await archive.list(LAYOUT_ENTRY, z.array(POSITION));
  // In an edited file a pin's offset may fall on another table. Without pins, a thread goes by its element's name.
  const intact = new Set(files.filter((file) => !file.isEdited).map((file) => file.name));
  const threads = (await archive.list(COMMENTS_ENTRY, PORTABLE_THREADS)).map((thread) => {
    const places = thread.pins?.flatMap(({ marks }) => Object.values(marks)) ?? [];
    return places.every(({ file }) => intact.has(file)) ? thread : { ...thread, pins: [] };
  });
  return {
    name,
    content: { files: files.map(({ name, text }) => ({ name, dbml: text })), positions },
    threads,
    versions: unarchiveVersions(await archive.list(VERSIONS_ENTRY, ARCHIVED_VERSIONS)),
  };
}

/** The Yjs update that a new project with this content starts from. */
export function firstUpdate(content: ProjectContent): Uint8Array<ArrayBuffer> {
  const update = Y.encodeStateAsUpdate(documentOf(content));
  if (update.length <= MAX_DOCUMENT_BYTES) return new Uint8Array(update);
  throw new InputError(
    "too-large",
    `The project is larger than ${MAX_DOCUMENT_BYTES / 2 ** 20} MB. Split it.`,
  );
}
