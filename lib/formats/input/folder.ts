/** Which files of a folder count. The import dialog uses this too, so it imports nothing from Node. */
import { isBesideTheApplication, isCode, isToolSettings, isVendored } from "./code-files";
import { compareParts, flywayVersion, inNaturalOrder } from "./file-order";

interface Named {
  /** A relative path with forward slashes. */
  readonly name: string;
}

const DOWN_FOLDER = /(?:^|\/)(?:downs?|undo|rollbacks?|revert|verify)\//i;
const DOWN_FILE = /(?:^|[/.])(?:down|downgrade|undo|rollback|revert)\.[^/]*$|(?:^|\/)U\d[\d._]*__[^/]*$/i;
const DOWN_WORDS = new Set(["down", "downgrade", "undo", "rollback", "revert"]);
const UP_WORDS = new Set(["up", "upgrade"]);
const PACKAGE_FOLDERS = new Set(["node_modules", "dbt_packages", "dbt_modules", "site-packages", "__MACOSX"]);
const DBT_PROJECT = /^(.*\/|)dbt_project\.ya?ml$/i;
const BASELINE = /(?:^|\/)B\d[\d._]*__[^/]*$/;

/** Whether a file or folder of this name belongs to a tool, and never holds the user's schema. */
export function isPassedOver(name: string): boolean {
  return /^\.[^.]/.test(name) || PACKAGE_FOLDERS.has(name);
}

export function hasExtension(name: string, extensions: readonly string[]): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(extension));
}

export const withoutGzip = (name: string) => name.replace(/(?<=.)\.gz$/i, "");

/** Any project holds such files, so they count only where nothing else does, and only by their content. */
export const isDocument = (name: string) =>
  /\.(?:json|jsonl|ndjson|ya?ml|tsv|md|mmd|mermaid)$/i.test(withoutGzip(name));

export const isYaml = (name: string) => /\.ya?ml$/i.test(name);

/** dbdense's file of descriptions, which is laid over whatever is read. */
export const isSidecar = (name: string) => /(?:^|\/)dbdense\.ya?ml$/i.test(name);

/** A reader of dbt takes descriptions from Markdown files too. */
export const withCompanions = (extensions: readonly string[]) =>
  extensions.includes(".yml") ? [...extensions, ".md"] : extensions;

/** The sidecar that is nearest the top, and the other files. A file by itself is no sidecar. */
export function takeSidecar<File extends Named>(files: readonly File[]): { sidecar?: File; rest: File[] } {
  const sidecars = files.filter(({ name }) => files.length > 1 && isSidecar(name));
  const [sidecar] = sidecars.toSorted((a, b) => a.name.length - b.name.length);
  return { sidecar, rest: files.filter((file) => !sidecars.includes(file)) };
}

export function listNames(files: readonly Named[]): string {
  const shown = files.slice(0, files.length > 5 ? 2 : 5).map(({ name }) => name);
  return shown.join(", ") + (files.length > shown.length ? ` and ${files.length - shown.length} more` : "");
}

/**
 * The files that make up the schema. `extensions` are those of the formats that can be read. SQL files come
 * in the order in which they apply, without those that undo others. A file by itself always counts.
 * An application's code is given apart, since only its content tells whether it holds a schema. So are `documents`,
 * which are also the `files` where there are no others.
 */
export function selectSourceFiles<File extends Named>(
  files: readonly File[],
  extensions: readonly string[],
): { files: File[]; leftOut: File[]; code: File[]; documents: File[] } {
  if (files.length === 1) return { files: [...files], leftOut: [], code: [], documents: [] };
  // The chosen folder may itself be called `.db` or `rollback`.
  const root = commonFolder(files).length;
  const paths = new Set(files.map(({ name }) => name));
  const dbtProjects = extensions.includes(".yml")
    ? [...paths].flatMap((it) => DBT_PROJECT.exec(it)?.[1] ?? [])
    : [];
  const readable = files
    .filter(({ name }) => name === withoutGzip(name) || !paths.has(withoutGzip(name)))
    .map((file) => ({ file, name: withoutGzip(file.name.slice(root)) }))
    .filter(
      ({ name }) => hasExtension(name, withCompanions(extensions)) && !name.split("/").some(isPassedOver),
    )
    .filter(({ file }) => !isInVendoredFolder(file.name, paths))
    .filter(({ file }) => !dbtProjects.some((project) => isDbtsOwn(file.name, project)));
  const code = readable.filter(({ file, name }) => isCode(file.name) && !isBesideTheApplication(name));
  const rest = readable.filter(({ name }) => !isCode(name) && !(code.length > 0 && isToolSettings(name)));
  const documents = rest.filter(({ name }) => isDocument(name));
  const candidates = documents.length < rest.length ? rest.filter(({ name }) => !isDocument(name)) : rest;
  const isScript = ({ name }: Named) => !hasExtension(name, [".dbml"]) && !isDocument(name);
  const scripts = inNaturalOrder(candidates.filter(isScript));
  const names = scripts.map(({ name }) => name);
  const leftOut = new Set([...downMigrations(names), ...replacedByBaseline(names)]);
  return {
    files: [
      ...candidates.filter((entry) => !isScript(entry)),
      ...scripts.filter(({ name }) => !leftOut.has(name)),
    ].map(({ file }) => file),
    leftOut: scripts.filter(({ name }) => leftOut.has(name)).map(({ file }) => file),
    code: code.map(({ file }) => file),
    documents: documents.map(({ file }) => file),
  };
}

/** A dbt project's SQL is templates of queries, and its JSON is what it has built. Its YAML has the schema. */
function isDbtsOwn(path: string, project: string): boolean {
  const inside = path.startsWith(project) ? path.slice(project.length) : "";
  return /\.(?:sql|json|tsv)$|^(?:target|integration_tests)\//i.test(inside);
}

function isInVendoredFolder(path: string, paths: ReadonlySet<string>): boolean {
  return path
    .split("/")
    .some((part, at, parts) =>
      isVendored(part, (name) => paths.has([...parts.slice(0, at), name].join("/"))),
    );
}

export function commonFolder(files: readonly Named[]): string {
  let folder = files[0]?.name.replace(/[^/]*$/, "") ?? "";
  while (!files.every(({ name }) => name.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

/** `add_thumbs_down.sql` is an ordinary migration, so such a word counts only beside the file that it undoes. */
function downMigrations(names: readonly string[]): string[] {
  const parsed = names.map((name) => {
    const start = name.lastIndexOf("/") + 1;
    const words = name
      .slice(start)
      .toLowerCase()
      .split(/[ ._-]+/)
      .slice(0, -1);
    const rest = words.filter((word) => !DOWN_WORDS.has(word) && !UP_WORDS.has(word));
    const downs = words.filter((word) => DOWN_WORDS.has(word)).length;
    return { name, folder: name.slice(0, start), rest, downs };
  });
  const fewestDowns = new Map<string, number>();
  for (const { folder, rest, downs } of parsed) {
    const version = rest.filter((word) => /^v?\d+$/.test(word));
    for (const key of [folder + rest.join(" "), folder + version.join(" ")])
      fewestDowns.set(key, Math.min(downs, fewestDowns.get(key) ?? downs));
  }
  return parsed
    .filter(
      ({ name, folder, rest, downs }) =>
        DOWN_FOLDER.test(name) || DOWN_FILE.test(name) || downs > fewestDowns.get(folder + rest.join(" "))!,
    )
    .map(({ name }) => name);
}

/** On a new database, Flyway runs the last baseline instead of everything up to its version. */
function replacedByBaseline(names: readonly string[]): string[] {
  const baseline = names.findLast((name) => BASELINE.test(name));
  const baselineVersion = baseline && flywayVersion(baseline);
  if (!baselineVersion) return [];
  return names.filter((name) => {
    const version = flywayVersion(name);
    return name !== baseline && version && compareParts(version, baselineVersion) <= 0;
  });
}
