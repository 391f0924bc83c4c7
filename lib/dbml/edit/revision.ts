import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { addTo } from "../compact";
import { DbmlFile } from "../file";
import type { Draft } from "../interpret/drafts";
import { interpret } from "../interpret/interpret";
import { link, type Linked } from "../link/link";
import { findOccurrences, type Occurrence } from "../link/mentions";
import { applyEdits, type TextEdit } from "../text-edit";

interface FileState {
  readonly text: string;
  readonly blocks: readonly Block[];
}

/** Past this many names, reading every block is quicker than searching the text for each. */
const MOST_SEARCHED = 20;

function holdsWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && at < text.length; at = text.indexOf(word, at + 1))
    if (!/\w/.test((text[at - 1] ?? "") + (text[at + word.length] ?? ""))) return true;
  return false;
}

function blocksOf(file: string, text: string): readonly Block[] {
  const scanned = new DbmlFile(file);
  scanned.update(text);
  return scanned.blocks;
}

/**
 * The files as they are after some steps of a plan. It shares the analyzer's blocks and never changes them,
 * so a block's place is `startOf(block)` and not `block.start`.
 */
export class Revision {
  private readonly memos = new Map<unknown, unknown>();
  private searched = 0;

  private constructor(
    readonly files: ReadonlyMap<string, FileState>,
    /** Names are looked up here too, but it is not edited. */
    private readonly surroundings?: Revision,
    private knownLinks?: Linked,
  ) {}

  static of(analyzer: Analyzer): Revision {
    const files = analyzer.files().map(({ name }) => [name, analyzer.file(name)!] as const);
    return new Revision(new Map(files), undefined, analyzer.linked());
  }

  /** With `surroundings`, the text reads as if it stood at the end of their file of that name. */
  static ofText(file: string, text: string, surroundings?: Revision): Revision {
    return new Revision(new Map([[file, { text, blocks: blocksOf(file, text) }]]), surroundings);
  }

  get linked(): Linked {
    const { files, blocks } = this.surroundings ?? { files: this.files, blocks: [] };
    return (this.knownLinks ??= link(new Set(files.keys()), [...blocks, ...this.blocks]));
  }

  get blocks(): readonly Block[] {
    return this.memo("blocks", () => [...this.files.values()].flatMap(({ blocks }) => blocks));
  }

  /** Works something out once for this revision. */
  memo<Value>(key: unknown, compute: () => Value): Value {
    if (!this.memos.has(key)) this.memos.set(key, compute());
    return this.memos.get(key) as Value;
  }

  drafts<Kind extends Draft["kind"]>(kind: Kind): readonly (Draft & { kind: Kind })[] {
    const isWanted = (draft: Draft): draft is Draft & { kind: Kind } => draft.kind === kind;
    return this.memo(`drafts ${kind}`, () =>
      this.blocks.flatMap((block) => interpret(block).drafts.filter(isWanted)),
    );
  }

  startOf(block: Block): number {
    const starts = this.memo(`starts ${block.file}`, () => {
      let end = 0;
      const { blocks } = this.files.get(block.file)!;
      return new Map(blocks.map((item) => [item, (end += item.text.length) - item.text.length]));
    });
    return starts.get(block)!;
  }

  occurrencesIn(block: Block): readonly Occurrence[] {
    return this.memo(block, () => findOccurrences(this.linked, block));
  }

  /** All occurrences in the blocks that mention one of the names, and perhaps in some others. */
  occurrencesNamed(names: readonly string[]): Occurrence[] {
    this.searched += names.length;
    const mayHold = ({ text }: Block) => text.includes("\\") || names.some((name) => holdsWord(text, name));
    const blocks =
      this.searched <= MOST_SEARCHED
        ? this.blocks.filter(mayHold)
        : new Set(names.flatMap((name) => this.blocksByName.get(name) ?? []));
    return [...blocks].flatMap((block) => this.occurrencesIn(block));
  }

  private get blocksByName(): ReadonlyMap<string, Block[]> {
    return this.memo("blocks by name", () => {
      const byName = new Map<string, Block[]>();
      for (const block of this.blocks)
        for (const { name } of this.occurrencesIn(block)) addTo(byName, name.text, block);
      return byName;
    });
  }

  /** `edits` are in order within each file. Only the blocks that they touch are read again. */
  after(edits: readonly TextEdit[]): Revision {
    const files = new Map(this.files);
    for (const [name, file] of this.files) {
      const own = edits.filter((edit) => edit.file === name);
      if (own.length > 0) files.set(name, edited(name, file, own));
    }
    return new Revision(files, this.surroundings);
  }
}

function edited(name: string, { text, blocks }: FileState, edits: readonly TextEdit[]): FileState {
  const newText = applyEdits(text, edits);
  const result: Block[] = [];
  let touched = new Map<string, Block>();
  let [start, written, shift, next] = [0, 0, 0, 0];
  const rescanUpTo = (end: number) => {
    for (const block of written < end ? blocksOf(name, newText.slice(written, end)) : []) {
      result.push(touched.get(block.text) ?? block);
      touched.delete(block.text);
    }
    if (touched.size > 0) touched = new Map();
  };
  for (const block of blocks) {
    const end = start + block.text.length;
    for (; next < edits.length && edits[next]!.end < start; next++)
      shift += edits[next]!.text.length - (edits[next]!.end - edits[next]!.start);
    if (next < edits.length && edits[next]!.start <= end) touched.set(block.text, block);
    else {
      rescanUpTo(start + shift);
      result.push(block);
      written = end + shift;
    }
    start = end;
  }
  rescanUpTo(newText.length);
  return { text: newText, blocks: result };
}
