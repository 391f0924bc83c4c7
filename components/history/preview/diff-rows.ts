import type { FileChanges } from "@/lib/workspace/versions/compare-files";

const CONTEXT = 3;
/** A fold is a row itself, so it is not worth hiding fewer lines than this. */
const LEAST_FOLDED = 4;

/** `file` is an index into the files, and `before` and `after` count lines from 0. */
export type DiffRow = { readonly file: number } & (
  | { readonly kind: "file" }
  | { readonly kind: "same" | "removed" | "added"; readonly before: number; readonly after: number }
  /** `after` is the first line that is shown again, unless the file ends there. */
  | { readonly kind: "fold"; readonly key: string; readonly count: number; readonly after?: number }
);

/** The changed lines with a few around them. The rest is folded, but for the folds whose keys are `opened`. */
export function diffRows(files: readonly FileChanges[], opened: ReadonlySet<string>): DiffRow[] {
  const rows: DiffRow[] = [];
  files.forEach(({ runs }, file) => {
    rows.push({ kind: "file", file });
    let [before, after] = [0, 0];
    runs.forEach(({ kind, count }, at) => {
      const show = (lines: number) => {
        for (let line = 0; line < lines; line++) {
          rows.push({ kind, file, before, after });
          if (kind !== "added") before++;
          if (kind !== "removed") after++;
        }
      };
      const key = `${file} ${at}`;
      const [head, tail] = [at === 0 ? 0 : CONTEXT, at === runs.length - 1 ? 0 : CONTEXT];
      const folded = count - head - tail;
      if (kind !== "same" || folded < LEAST_FOLDED || opened.has(key)) return show(count);
      show(head);
      before += folded;
      after += folded;
      rows.push({ kind: "fold", file, key, count: folded, after: tail ? after : undefined });
      show(tail);
    });
  });
  return rows;
}

/** Every line of every file. */
export function textRows(files: readonly { lines: number }[]): DiffRow[] {
  return files.flatMap(({ lines }, file): DiffRow[] => [
    { kind: "file", file },
    ...Array.from({ length: lines }, (_, at) => ({ kind: "same" as const, file, before: at, after: at })),
  ]);
}
