/** What a check is given. The names of options are also those of the command's flags. */

export interface DataFile {
  readonly name: string;
  readonly size: number;
  /** Its table's key. Without one the table is found by name or header, and with `null` there is none. */
  readonly table?: string | null;
  /** Starts from the first byte each time. */
  open(): AsyncIterable<Uint8Array>;
}

export interface ReadingOptions {
  /** Of the files that are not Unicode. */
  readonly encoding?: string;
  readonly dateOrder?: "dmy" | "mdy";
  readonly decimal?: "point" | "comma";
  /** What stands for no value, beside an empty cell. */
  readonly missing?: readonly string[];
  /** The model is AnVIL's, though it may have none of the settings that show it. */
  readonly isAnvil?: boolean;
}

export interface CheckOptions extends ReadingOptions {
  /** How many findings of one kind are listed for one column of a file. All are counted. */
  readonly maxFindings?: number;
  /** `share` runs from 0 to 1. */
  readonly onProgress?: (file: string, share: number) => void;
}

export const DEFAULT_MAX_FINDINGS = 50;

/** Hidden files and the lock files of spreadsheets have these endings too. */
export const isDataFileName = (path: string) =>
  /\.(?:csv|tsv|tab|txt)$/i.test(path) && !/^(?:\.|~\$)/.test(path.slice(path.lastIndexOf("/") + 1));

/** Not every browser can iterate over a blob's stream. */
export function blobFile(name: string, blob: Blob, table?: string | null): DataFile {
  const step = 1 << 16;
  return {
    name,
    table,
    size: blob.size,
    async *open() {
      for (let start = 0; start < blob.size; start += 16 * step) {
        const bytes = new Uint8Array(await blob.slice(start, start + 16 * step).arrayBuffer());
        for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
      }
    },
  };
}
