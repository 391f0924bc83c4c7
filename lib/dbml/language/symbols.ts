/** Going from a name to its declaration and its mentions, and renaming them. */
import { InputError } from "@/lib/schema/diagnostics";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import type { Analyzer } from "../analyzer";
import { planEdits } from "../edit/plan";
import type { EditPlan, SchemaEdit } from "../edit/schema-edit";
import { relativePath } from "../file-paths";
import { resolvePath } from "../link/modules";
import { occurrenceAt, occurrences, occurrencesLike, type Occurrence } from "../occurrences";
import { quoteName, quoteString } from "../print/quote";
import type { TextEdit, TextRange } from "../text-edit";

const rangeOf = ({ file, start, end }: TextRange): TextRange => ({ file, start, end });

/** Each path in a `use`, with the file that it names. */
function usedPaths(analyzer: Analyzer, file: string): (TextRange & { target?: string })[] {
  const names = new Set(analyzer.files().map(({ name }) => name));
  return (analyzer.file(file)?.blocks ?? []).flatMap((block) =>
    block.syntax.declarations.flatMap(({ from }) =>
      from ? { ...block.rangeOf(from), target: resolvePath(file, from.text, names) } : [],
    ),
  );
}

export function definitionAt(analyzer: Analyzer, file: string, offset: number): TextRange | undefined {
  const target = occurrenceAt(analyzer, file, offset)?.target;
  const block = target && analyzer.liveBlock(target.block);
  if (block)
    return block.rangeOf(block === target.block ? target.node : block.syntax.declarations[0]!.keyword);
  const used = usedPaths(analyzer, file).find(({ start, end }) => start <= offset && offset <= end)?.target;
  return used === undefined ? undefined : { file: used, start: 0, end: 0 };
}

/** The declaration is among them. */
export function referencesAt(analyzer: Analyzer, file: string, offset: number): TextRange[] {
  const occurrence = occurrenceAt(analyzer, file, offset);
  return occurrence ? occurrencesLike(analyzer, occurrence).map(rangeOf) : [];
}

function renameable(analyzer: Analyzer, file: string, offset: number): Occurrence {
  const occurrence = occurrenceAt(analyzer, file, offset);
  if (!occurrence) throw new InputError("not-a-name", "Put the cursor on a name to rename it.");
  if (occurrence.target?.block.stale)
    throw new InputError("broken", `Mend the errors in "${occurrence.name.text}" first.`);
  return occurrence;
}

/** The name that a rename would change. Throws an `InputError` where there is none. */
export function nameToRenameAt(
  analyzer: Analyzer,
  file: string,
  offset: number,
): TextRange & { name: string } {
  const occurrence = renameable(analyzer, file, offset);
  return { ...rangeOf(occurrence), name: occurrence.name.text };
}

/** The same edit as on the canvas, where there is one: it also follows the name into SQL expressions. */
function schemaEditFor(
  analyzer: Analyzer,
  { kind, element, owner, name }: Occurrence,
  to: string,
): SchemaEdit | undefined {
  if (kind === "enum-value" && owner) {
    return {
      kind: "update-enum-value",
      enum: analyzer.linked().scope.keyOf(owner),
      value: name.text,
      name: to,
    };
  }
  if (!element || kind === "alias") return undefined;
  const isQualified = element.kind === "table" || element.kind === "enum";
  return { kind: "rename", element, to: isQualified ? nameKey({ ...nameOfKey(element.key), name: to }) : to };
}

export function renameAt(analyzer: Analyzer, file: string, offset: number, typed: string): EditPlan {
  const occurrence = renameable(analyzer, file, offset);
  const to = typed.trim().replace(/^"(.*)"$/, "$1");
  if (!to) throw new InputError("empty-name", "A name cannot be empty.");
  const edit = schemaEditFor(analyzer, occurrence, to);
  if (edit) return planEdits(analyzer, [edit]);
  const { kind, owner, name } = occurrence;
  const isRival = (other: Occurrence) =>
    other.kind === kind && other.owner === owner && other.role === "declaration";
  if (
    to !== name.text &&
    kind !== "schema" &&
    occurrences(analyzer).some((other) => isRival(other) && other.name.text === to)
  ) {
    throw new InputError("duplicate-name", `"${to}" is taken. Choose another name.`);
  }
  const edits = occurrencesLike(analyzer, occurrence).map((other) => ({
    ...rangeOf(other),
    text: quoteName(to),
  }));
  return { steps: [edits], created: [], renamed: [], takenAlong: [] };
}

/** The edits that keep every `use` true when a file gets another name. They are in the files' present names. */
export function editsForFileRename(analyzer: Analyzer, from: string, to: string): TextEdit[] {
  const after = (name: string) => (name === from ? to : name);
  return analyzer
    .files()
    .flatMap(({ name }) =>
      usedPaths(analyzer, name).flatMap(({ target, ...range }) =>
        target !== undefined && (target === from || name === from)
          ? { ...range, text: quoteString(relativePath(after(name), after(target))) }
          : [],
      ),
    );
}
