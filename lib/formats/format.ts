import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";

/** A file as it was saved. `name` is a relative path with forward slashes. */
export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A decoded file: no byte-order mark, and LF line ends. */
export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

export interface OutputFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export interface ReadResult {
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
  /** Where the source's own diagram has its nodes. */
  readonly positions?: WriteOptions["positions"];
}

export interface WriteResult {
  readonly files: readonly OutputFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface WriteOptions {
  /** The values of the format's own `options`, already checked against them. */
  readonly options: Readonly<Record<string, string>>;
  /** Where a project's tables stand, by node id, for the formats that draw. */
  readonly positions?: ReadonlyMap<string, { readonly x: number; readonly y: number }>;
  /** The result goes where only one file can, which a format that is able to heeds. */
  readonly oneFile?: boolean;
}

/** Takes the files in the order in which they apply. Throws an `InputError` when nothing can be read. */
export type Reader = (files: readonly SourceFile[]) => ReadResult | Promise<ReadResult>;
export type Writer = (schema: Schema, options: WriteOptions) => WriteResult | Promise<WriteResult>;

export interface FormatOption {
  readonly id: string;
  readonly label: string;
  /** The first is the default. Without choices, any text will do. */
  readonly choices?: readonly string[];
  /** The value is a file's text, which the command line reads from a path and the dialog from a chosen file. */
  readonly file?: true;
}

/** For the formats that make foreign keys. The writer gets such references as active ones. */
export const INACTIVE_OPTION: FormatOption = {
  id: "inactive",
  label: "Inactive references",
  choices: ["skip", "include"],
};

/** What is known of a format without loading its code. */
export interface Format {
  readonly id: string;
  readonly label: string;
  /** With the dot. The first is the one written. */
  readonly extensions: readonly string[];
  readonly mediaType: string;
  readonly options?: readonly FormatOption[];
  /** How sure it is, from 0 to 1, that the text is in this format. */
  readonly detect?: (text: string) => number;
  /** Whether its reader also needs this file of a folder, which `detect` does not claim. */
  readonly needs?: (file: SourceFile) => boolean;
  /** What it cannot hold, in a few words, for the table in the docs. */
  readonly loses?: string;
  /** How what it writes is checked, likewise. */
  readonly checkedBy?: string;
  readonly loadReader?: () => Promise<Reader>;
  readonly loadWriter?: () => Promise<Writer>;
}
