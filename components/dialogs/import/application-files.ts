/** Which of an application's files the server needs. Most of its code stays in the browser. */
import {
  codeWithinLimits,
  definesTables,
  isBesideTheApplication,
  ORM_MARKS,
  roughText,
} from "@/lib/formats/input/code-files";
import { commonFolder, isDocument, isYaml, selectSourceFiles } from "@/lib/formats/input/folder";
import { MAX_UPLOAD_BYTES } from "@/lib/schema/limits";
import { withinLimit, type ChosenFile } from "./chosen-files";

const READS_AT_ONCE = 64;

const withSize = (file: ChosenFile) => ({ ...file, size: file.content.size });

/** A file that cannot be read counts, so that sending it says what is wrong. */
async function thoseWhere<File extends ChosenFile>(
  files: readonly File[],
  test: (name: string, bytes: Uint8Array) => boolean,
): Promise<File[]> {
  const found: boolean[] = [];
  for (let at = 0; at < files.length; at += READS_AT_ONCE) {
    const batch = files.slice(at, at + READS_AT_ONCE).map(({ name, content }) =>
      content.arrayBuffer().then(
        (buffer) => test(name, new Uint8Array(buffer)),
        () => true,
      ),
    );
    found.push(...(await Promise.all(batch)));
  }
  return files.filter((_, at) => found[at]);
}

/** The YAML beside SQL that makes no table, as a folder of dbt's models has it. */
export async function yamlBesideQueries(
  all: readonly ChosenFile[],
  extensions: readonly string[],
): Promise<ChosenFile[]> {
  const { files, documents } = selectSourceFiles(all, extensions);
  const scripts = files.filter(({ name }) => !isDocument(name));
  const yaml = documents.filter(({ name }) => isYaml(name));
  if (scripts.length === 0 || yaml.length === 0) return [];
  return (await thoseWhere(withinLimit(scripts), definesTables)).length > 0 ? [] : yaml;
}

/**
 * The scripts, and the code of each language in which an ORM is mentioned; or nothing where there is no such code.
 * Where the scripts are what will be read, only the files that mention one go along, for the server to name it.
 */
export async function applicationToSend(
  all: readonly ChosenFile[],
  extensions: readonly string[],
): Promise<ChosenFile[]> {
  const { files, leftOut, code: whole } = selectSourceFiles(all, extensions);
  const scripts = [...files, ...leftOut].filter(({ name }) => !isDocument(name));
  const code = codeWithinLimits(whole.map(withSize), scripts.length > 0);
  const languageOf = (name: string) => ORM_MARKS.find(({ files }) => files.test(name));
  const marked = await thoseWhere(
    code,
    (name, bytes) => languageOf(name)?.mark.test(roughText(bytes)) ?? true,
  );
  if (marked.length === 0) return [];

  const root = commonFolder([...scripts, ...code]).length;
  const own = withinLimit(scripts).filter(({ name }) => !isBesideTheApplication(name.slice(root)));
  const languages = new Set(marked.map(({ name }) => languageOf(name)));
  const needed =
    (await thoseWhere(own, definesTables)).length > 0
      ? marked
      : code.filter(({ name }) => languages.has(languageOf(name)));
  const sent = codeWithinLimits(needed, scripts.length > 0, MAX_UPLOAD_BYTES);
  return withinLimit([...scripts, ...sent]);
}
