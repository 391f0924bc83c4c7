import { counted, type Diagnostic } from "@/lib/schema/diagnostics";
import { MAX_TABLES } from "@/lib/schema/limits";
import type { Schema } from "@/lib/schema/model";
import type { Block } from "./block";
import { DbmlFile } from "./file";
import { Identities } from "./identity";
import { interpret } from "./interpret/interpret";
import { LastGood } from "./last-good";
import { link, type Linked } from "./link/link";
import type { PlacedProblem } from "./link/report";

export interface Analysis {
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
}

/** Of each severity. Past this, more of them only slow the editor down. */
const MAX_DIAGNOSTICS = 1000;

/** Keeps the schema of a set of DBML files up to date, at a cost that follows the size of each edit. */
export class Analyzer {
  private readonly byName = new Map<string, DbmlFile>();
  private readonly identities = new Identities();
  private readonly lastGood?: LastGood;
  private edited: Block[] = [];
  private current?: { readonly analysis: Analysis; readonly linked: Linked };

  /** With `keepLastGood`, a block with an error stays in the schema as it last was without one. */
  constructor({ keepLastGood = false } = {}) {
    if (keepLastGood) this.lastGood = new LastGood();
  }

  setFile(name: string, text: string): void {
    if (this.byName.get(name)?.text === text) return;
    const file = this.byName.get(name) ?? new DbmlFile(name);
    this.byName.set(name, file);
    const change = file.update(text);
    this.current = undefined;
    if (!this.lastGood || change.added.length > MAX_TABLES) return;
    this.lastGood.follow(file, change);
    this.edited = this.edited.filter((block) => !block.stale).concat(change.added);
  }

  removeFile(name: string): void {
    if (this.byName.delete(name)) this.current = undefined;
  }

  /** In the order in which they were first set. */
  files(): { name: string; text: string }[] {
    return Array.from(this.byName.values(), ({ name, text }) => ({ name, text }));
  }

  /** A file's blocks and their syntax trees. */
  file(name: string): DbmlFile | undefined {
    return this.byName.get(name);
  }

  /** An element that did not change is the same object as in the last result, and so is an unchanged list. */
  analyze(): Analysis {
    return (this.current ??= this.run()).analysis;
  }

  /** Where each part of the schema is written. A part that is only a last good shape has a `stale` block. */
  linked(): Linked {
    return (this.current ??= this.run()).linked;
  }

  /** The block of the present text that a stale one stands in for. */
  liveBlock(block: Block): Block | undefined {
    if (!block.stale) return block;
    return this.byName.get(block.file)?.blocks.find((live) => this.lastGood?.shown(live) === block);
  }

  private run() {
    const names = new Set(this.byName.keys());
    const blocks = ([] as Block[]).concat(...Array.from(this.byName.values(), (file) => file.blocks));
    const refusal = refuseTooManyTables(blocks);
    const { linked, problems } = refusal
      ? { linked: link(names, []), problems: [refusal] }
      : this.link(names, blocks);
    const schema = this.identities.keep(linked.schema);
    return { linked: { ...linked, schema }, analysis: { schema, diagnostics: this.place(problems) } };
  }

  private link(names: ReadonlySet<string>, blocks: readonly Block[]) {
    const { lastGood } = this;
    const linkShown = () => link(names, lastGood ? blocks.map((block) => lastGood.shown(block)) : blocks);
    lastGood?.noteClashes(new Set());
    let linked = linkShown();
    const problems: PlacedProblem[] = [];
    // A name typed letter by letter can pass through another's. The table keeps its last name meanwhile.
    if (lastGood?.noteClashes(linked.scope.clashes)) {
      const isClash = ({ code }: PlacedProblem) => code === "duplicate-name";
      const clashes = linked.problems.filter(isClash);
      linked = linkShown();
      linked = {
        ...linked,
        problems: linked.problems.filter((problem) => !isClash(problem)).concat(clashes),
      };
    }
    for (const block of this.edited.splice(0)) lastGood?.settle(block);
    for (const block of blocks)
      for (const problem of interpret(block).problems) problems.push({ ...problem, block });
    return { linked, problems: problems.concat(linked.problems.filter(({ block }) => !block.stale)) };
  }

  private place(problems: readonly PlacedProblem[]): Diagnostic[] {
    const order = new Map(Array.from(this.byName.keys(), (name, at) => [name, at]));
    const sorted = problems.toSorted(
      (a, b) =>
        order.get(a.block.file)! - order.get(b.block.file)! ||
        a.block.start + a.start - b.block.start - b.start,
    );
    const diagnostics = [...this.byName.values()].filter((file) => file.isXml).map(notDbml);
    const counts = { error: 0, warning: 0, loss: 0, info: 0 };
    sorted.forEach(({ block, start, end, severity, code, message }, at) => {
      const before = sorted[at - 1];
      // A fault in a partial is found once for each table that holds it.
      if (before?.block === block && before.start === start && before.message === message) return;
      if (++counts[severity] > MAX_DIAGNOSTICS && code !== "too-deep") return;
      const file = this.byName.get(block.file)!;
      const { line: endLine, column: endColumn } = file.positionAt(block.start + end);
      diagnostics.push({
        severity,
        code,
        message,
        file: file.name,
        ...file.positionAt(block.start + start),
        endLine,
        endColumn,
      });
    });
    return diagnostics;
  }
}

function refuseTooManyTables(blocks: readonly Block[]): PlacedProblem | undefined {
  if (blocks.length <= MAX_TABLES) return undefined;
  const tables = blocks.filter((block) => block.extent.isTable);
  const block = tables[MAX_TABLES];
  if (!block) return undefined;
  const message = `There are ${counted(tables.length, "table")}, and the limit is ${MAX_TABLES.toLocaleString("en")}. Split the schema.`;
  const { start, end } = block.syntax.declarations[0]!.keyword;
  return { block, start, end, severity: "error", code: "too-many-tables", message };
}

function notDbml({ name }: DbmlFile): Diagnostic {
  const message =
    "This is a LINQ to SQL file, which is XML and shares only its extension with DBML. Open it with Import, which turns it into DBML.";
  return {
    severity: "error",
    code: "linq-to-sql",
    message,
    file: name,
    line: 1,
    column: 1,
    endLine: 1,
    endColumn: 2,
  };
}
