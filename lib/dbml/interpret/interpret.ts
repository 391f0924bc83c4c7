import type { Block } from "../block";
import type { Declaration, Problem } from "../syntax/tree";
import {
  interpretDiagramView,
  interpretEnum,
  interpretGroup,
  interpretMetadata,
  interpretNote,
  interpretProject,
  interpretTopRecords,
  interpretUse,
} from "./declarations";
import type { Context, Draft } from "./drafts";
import {
  interpretDomain,
  interpretNamespace,
  interpretSequence,
  interpretSql,
  interpretView,
} from "./objects";
import { interpretRef } from "./reference";
import { interpretTable } from "./table";

export interface Interpretation {
  readonly drafts: readonly Draft[];
  /** All that is wrong with the block by itself, its syntax included. */
  readonly problems: readonly Problem[];
  readonly broken: boolean;
}

/** `Dep` is missing because the model does not hold it. */
const INTERPRETERS: Readonly<
  Record<string, (node: Declaration, context: Context) => Draft | Draft[] | undefined>
> = {
  table: interpretTable,
  tablepartial: interpretTable,
  ref: interpretRef,
  enum: interpretEnum,
  tablegroup: interpretGroup,
  note: interpretNote,
  diagramview: interpretDiagramView,
  project: interpretProject,
  records: interpretTopRecords,
  metadata: interpretMetadata,
  use: interpretUse,
  reuse: interpretUse,
  schema: interpretNamespace,
  sequence: interpretSequence,
  domain: interpretDomain,
  view: interpretView,
  sql: interpretSql,
};

const interpretations = new WeakMap<Block, Interpretation>();

export function interpret(block: Block): Interpretation {
  const known = interpretations.get(block);
  if (known) return known;
  const problems = [...block.syntax.problems];
  const contextOf = ({ hidden }: Declaration): Context => ({
    block,
    report: ({ start, end }, code, message, severity = "error") =>
      // To DBML a directive is a comment, so a fault in one is no error.
      void problems.push({ start, end, severity: hidden ? "warning" : severity, code, message }),
  });
  const drafts = block.syntax.declarations.flatMap(
    (node) => INTERPRETERS[node.type]?.(node, contextOf(node)) ?? [],
  );
  const interpretation = { drafts, problems, broken: problems.some(({ severity }) => severity === "error") };
  interpretations.set(block, interpretation);
  return interpretation;
}
