/** Versions on their way into an archive and out of one. The same limits hold both ways, so what goes out comes in. */
import { z } from "zod";
import { badArchive } from "@/lib/formats/input/archive";
import type { ProjectContent } from "@/lib/project/content";
import { counted, InputError } from "@/lib/schema/diagnostics";
import { MAX_DOCUMENT_BYTES } from "../collaboration/stored-document";
import { packContent, type PackedVersion, PORTABLE_VERSION, unpackContent } from "../history/portable";
import { applyChanges, CHANGES, changesBetween, NO_CONTENT, weightOfContent } from "./version-changes";

export const VERSIONS_ENTRY = "versions.json";
export const ARCHIVED_VERSIONS = z.array(PORTABLE_VERSION.extend(CHANGES.shape));
type ArchivedVersion = z.infer<typeof ARCHIVED_VERSIONS>[number];

const MAX_VERSIONS = 5000;
/** Written out in full, which takes time; and compressed one by one, as the database holds them. */
const MAX_FULL_BYTES = 2 ** 30;
const MAX_STORED_BYTES = 200 * 2 ** 20;

const tooLarge = (message: string) => new InputError("too-large", message);

export function refusePastStoredLimits(count: number, bytes: number): void {
  if (count > MAX_VERSIONS) throw tooLarge(`An archive holds at most ${counted(MAX_VERSIONS, "version")}.`);
  if (bytes > MAX_STORED_BYTES)
    throw tooLarge(`Compressed one by one, the versions are larger than ${MAX_STORED_BYTES / 2 ** 20} MB.`);
}

/** Gives, for each version in turn, the function that counts its items. */
function budget(): () => (weight: number) => void {
  let total = 0;
  return () => {
    const start = total;
    return (weight) => {
      total += weight;
      if (total - start > MAX_DOCUMENT_BYTES) throw tooLarge("A version is larger than a project may be.");
      if (total > MAX_FULL_BYTES)
        throw tooLarge(`Written out in full, the versions are larger than ${MAX_FULL_BYTES / 2 ** 30} GB.`);
    };
  };
}

export function archiveVersions(versions: readonly PackedVersion[]): ArchivedVersion[] {
  const nextVersion = budget();
  let before = NO_CONTENT;
  return versions.map(({ metadata, content: packed }) => {
    const content = unpackContent(packed);
    nextVersion()(weightOfContent(content));
    const changes = changesBetween(before, content);
    before = content;
    return { ...metadata, ...changes };
  });
}

const repeatsName = ({ files }: ProjectContent) => new Set(files.map(({ name }) => name)).size < files.length;

export function unarchiveVersions(versions: readonly ArchivedVersion[]): PackedVersion[] {
  const nextVersion = budget();
  let before = NO_CONTENT;
  let storedBytes = 0;
  return versions.map(({ files, positions, ...metadata }) => {
    const content = applyChanges(before, { files, positions }, nextVersion());
    if (!content || repeatsName(content)) {
      const fault = content ? "has two files of one name" : "does not follow from the one before";
      const advice =
        "Undo the changes to this file, or take it out to import the project without its versions.";
      throw badArchive(`The version of ${metadata.createdAt} ${fault}. ${advice}`, VERSIONS_ENTRY);
    }
    before = content;
    const packed = packContent(content);
    refusePastStoredLimits(versions.length, (storedBytes += packed.content.length));
    return { metadata, ...packed };
  });
}
