/** What marks a project's archive. The import dialog uses this too, so it imports nothing from Node. */
import { freeName } from "@/lib/schema/names";
import { isPassedOver } from "./folder";

export const ARCHIVE_EXTENSION = ".crowfoot.zip";
export const ARCHIVE_FORMAT = "crowfoot-project";
export const MANIFEST = "manifest.json";
/** The code of the diagnostic that says that a source was an archive. */
export const READ_FROM_ARCHIVE = "read-from-archive";

const MAX_DEPTH = 8;
const MAX_PART_LENGTH = 60;
const DEVICE_ON_WINDOWS = /^(?:con|prn|aux|nul|com\d|lpt\d)(?= *(?:\.|$))/i;

/** Some file systems ignore case, and some write an accent apart from its letter. */
export const pathKey = (path: string) => path.normalize("NFC").toLowerCase();

/** The outermost ones, since whoever zips an archive again may leave it in a folder. */
export function findManifests<File extends { name: string }>(files: readonly File[]): File[] {
  const depthOf = ({ name }: File) => name.split("/").length;
  const found = files.filter(({ name }) => pathKey(name).split("/").at(-1) === MANIFEST);
  const least = Math.min(...found.map(depthOf));
  return found.filter((file) => depthOf(file) === least);
}

function safePart(part: string): string {
  const plain = [...part.replace(/[\p{C}:*?"<>|]/gu, "_")].slice(0, MAX_PART_LENGTH).join("");
  const safe = plain.replace(/^[. ]|[. ]$|\.(?=dbml$)/gi, "_").replace(DEVICE_ON_WINDOWS, "$&_");
  return isPassedOver(safe) ? `${safe}_` : safe;
}

/** For files of any names, paths that differ on every system and stay inside the folder where they are put. */
export function safePaths(names: readonly string[], extension = ".dbml"): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const parts = name.replace(/\.dbml$/i, "").split(/[\\/]/);
    const kept = parts.filter((part) => !/^\.*$/.test(part)).slice(-MAX_DEPTH);
    const stem = freeName(kept.map(safePart).join("/") || "file", (stem) => taken.has(pathKey(stem)));
    taken.add(pathKey(stem));
    return stem + extension;
  });
}
