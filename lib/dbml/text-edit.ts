/** A range of one file, in UTF-16 offsets. The end is exclusive. */
export interface TextRange {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends TextRange {
  readonly text: string;
}

/** Applies one file's edits. They do not overlap, and all their offsets are those of `text`. */
export function applyEdits(text: string, edits: readonly Omit<TextEdit, "file">[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
