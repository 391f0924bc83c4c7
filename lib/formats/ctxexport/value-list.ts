/** A column's description and list of values, as one note: `Where it stands. Values: open, paid`. */
const MARK = "Values: ";
const ITEM = /"(?:[^"\\]|\\.)*"|[^\s,"][^,"]*/g;

export interface Annotation {
  readonly description?: string;
  readonly values?: readonly string[];
}

const isPlain = (value: string) =>
  /^[^,"\n\r]+$/.test(value) && value === value.trim() && !value.includes(MARK);

export function noteOf({ description = "", values = [] }: Annotation): string | undefined {
  if (values.length === 0) return description || undefined;
  const gap = description === "" ? "" : description.endsWith(".") ? " " : "\n";
  return description + gap + MARK + values.map((it) => (isPlain(it) ? it : JSON.stringify(it))).join(", ");
}

/** The inverse of {@link noteOf}. Any other note is all description. */
export function annotationOf(note: string | undefined): Annotation {
  if (!note) return {};
  const lastLine = note.lastIndexOf("\n") + 1;
  for (const at of [note.lastIndexOf(MARK), note.indexOf(MARK, lastLine)]) {
    if (at < lastLine) continue;
    const description = note.slice(0, Math.max(0, at - 1)) || undefined;
    const values = (note.slice(at + MARK.length).match(ITEM) ?? []).map(unquoted);
    if (noteOf({ description, values }) === note) return { description, values };
  }
  return { description: note };
}

function unquoted(item: string): string {
  try {
    return item.startsWith('"') ? (JSON.parse(item) as string) : item;
  } catch {
    return item;
  }
}
