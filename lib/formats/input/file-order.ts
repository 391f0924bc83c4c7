const collator = new Intl.Collator("en", { numeric: true });
const FLYWAY = /(?:^|\/)[VB](\d+(?:[._]\d+)*)(?:__[^/]*|\.sql)$/i;
const REPEATABLE = /(?:^|\/)(?:R__|afterMigrate)[^/]*$/;

/** The version of a Flyway migration: `V1_2__add.sql` is `[1, 2]`. */
export function flywayVersion(path: string): string[] | undefined {
  return FLYWAY.exec(path)?.[1]?.split(/[._]/);
}

export function compareParts(a: readonly string[], b: readonly string[]): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    const order = collator.compare(a[at]!, b[at]!);
    if (order) return order;
  }
  return a.length - b.length;
}

/** Sets a leading version apart, so that `1_init` comes before `1.1_fix`, and `a` before `a_2`. */
function sortKey(path: string): string[] {
  return path
    .replace(/(?:\.(?:up|do))?\.[^./]+$/i, "")
    .split("/")
    .flatMap((part) => {
      const version = /^v?\d+(?:\.\d+)*/i.exec(part)?.[0] ?? "";
      return version ? [version.toLowerCase(), part.slice(version.length)] : [part, ""];
    });
}

/**
 * The order in which migrations apply: by path, with numbers by their value. Flyway's go by version
 * whatever their folder, after other files and before its repeatable ones.
 */
export function inNaturalOrder<File extends { readonly name: string }>(files: readonly File[]): File[] {
  return files
    .map((file) => {
      const version = flywayVersion(file.name);
      const rank = version ? 1 : REPEATABLE.test(file.name) ? 2 : 0;
      return { file, rank, key: version ?? sortKey(file.name) };
    })
    .sort((a, b) => a.rank - b.rank || compareParts(a.key, b.key) || (a.file.name < b.file.name ? -1 : 1))
    .map(({ file }) => file);
}
