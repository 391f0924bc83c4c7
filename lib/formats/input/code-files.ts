/** Which of an application's code is read. The import dialog uses this too, so it imports nothing from Node. */
import { counted, InputError } from "@/lib/schema/diagnostics";

const MAX_CODE_FILES = 30_000;
const MAX_CODE_BYTES = 120 * 2 ** 20;
/** Of a folder or a zip file, whether they are read or not. */
export const MAX_ENTRIES = 200_000;

const CODE = /\.(?:[cm]?[jt]sx?|go|rb|prisma)$/i;
const FOREIGN_FOLDER =
  /(?:^|\/)(?:vendor|dist|tests?|spec|e2e|cypress|testdata|fixtures|__(?:tests?|mocks|fixtures)__)\//i;
const TEST_FILE = /_test\.go$|_(?:test|spec)\.rb$|[.-](?:test|spec|e2e|stories|cy)\.[cm]?[jt]sx?$/i;
/** An application may well have a module named `build`, but a compiler leaves only these there. */
const BUILT_FILE = /(?:^|\/)(?:build|out|coverage)\/.*\.(?:[cm]?js|d\.[cm]?ts)$|\.min\.js$/i;
/** Prisma puts a copy of the schema beside the client that it generates. */
const COPIED_SCHEMA = /(?:^|\/)generated\/.*\.prisma$/i;
const SETTINGS = /(?:^|\/)(?:package(?:-lock)?|[tj]sconfig[^/]*|composer|nest-cli|turbo|biome|deno)\.json$/;
const VENDORING_TOOLS = ["go.mod", "composer.json", "Gemfile"];

const CREATES_TABLE = /\bcreate\s+(?:\w+\s+){0,3}table\b/i;

/**
 * What some file of a language holds wherever a format's `detect` would find models in it. The page has no registry,
 * and goes by these to upload no language in vain.
 */
export const ORM_MARKS = [
  {
    files: /\.[cm]?[jt]sx?$/i,
    mark: /drizzle-orm|typeorm|(?:pg|mysql|sqlite)Table|@(?:View|Child)?Entity\b/,
  },
  { files: /\.go$/i, mark: /gorm|AutoMigrate|uptrace\/bun|\bbun[:.]|\bdb:"/ },
  { files: /\.rb$/i, mark: /ActiveRecord::Schema|create_table/ },
  { files: /\.prisma$/i, mark: /\{/ },
];

/** Without its zeros, UTF-16 reads well enough to tell what it is. */
export const roughText = (bytes: Uint8Array) => new TextDecoder().decode(bytes).replaceAll("\0", "");

/** An application may keep SQL that only makes its database, or fills it. */
export const definesTables = (name: string, bytes: Uint8Array) =>
  /\.(?:dbml|dctx|ddb|sigl|sact)$/i.test(name) ||
  (/\.schema$/i.test(name) && /\bmodel\s+\w+\s*\{/.test(roughText(bytes))) ||
  CREATES_TABLE.test(roughText(bytes));

export const isCode = (name: string) => CODE.test(name);

/** Whether a path from the application's folder is that of a test, of built code or of someone else's. */
export const isBesideTheApplication = (path: string) =>
  [FOREIGN_FOLDER, TEST_FILE, BUILT_FILE, COPIED_SCHEMA].some((pattern) => pattern.test(path));

export const isToolSettings = (name: string) => SETTINGS.test(name);

/** Whether a folder of this name holds packages. Elsewhere, `vendor` may hold the scripts of a schema of that name. */
export const isVendored = (name: string, hasBeside: (name: string) => boolean) =>
  name === "vendor" && VENDORING_TOOLS.some(hasBeside);

export function refuseEntryCount(count: number): void {
  if (count > MAX_ENTRIES)
    throw new InputError(
      "too-large",
      `The folder holds more than ${counted(MAX_ENTRIES, "entry", "entries")}. Choose the one that holds the schema.`,
    );
}

/**
 * The code, if it is within the limits. Past them it is refused, unless there are scripts or DBML, which are read
 * without it.
 */
export function codeWithinLimits<File extends { readonly size: number }>(
  code: readonly File[],
  hasScripts: boolean,
  maxBytes = MAX_CODE_BYTES,
): readonly File[] {
  const isTooMany = code.length > MAX_CODE_FILES;
  if (!isTooMany && code.reduce((sum, { size }) => sum + size, 0) <= maxBytes) return code;
  if (hasScripts) return [];
  const limit = isTooMany ? counted(MAX_CODE_FILES, "file") : `${maxBytes / 2 ** 20} MB`;
  throw new InputError(
    "too-large",
    `There are more than ${limit} of code here. Choose the folder that holds the models, or name their format.`,
  );
}
