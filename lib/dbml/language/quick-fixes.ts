import { isInputError, type Diagnostic } from "@/lib/schema/diagnostics";
import { nameKey, nameOfKey } from "@/lib/schema/names";
import type { Analyzer } from "../analyzer";
import type { Block } from "../block";
import { Editor, sourceOf } from "../edit/editor";
import { planEdits } from "../edit/plan";
import { Removal } from "../edit/removal";
import { Revision } from "../edit/revision";
import type { EditPlan } from "../edit/schema-edit";
import { relativePath } from "../file-paths";
import type { LinkDraft } from "../interpret/drafts";
import { mentionOf } from "../interpret/names";
import type { LinkedReference } from "../link/references";
import { occurrencesInBlock, type Occurrence } from "../occurrences";
import { braces } from "../print/layout";
import { quoteName, quoteQualified, quoteString, quoteType } from "../print/quote";
import { printReference } from "../print/reference";
import type { Span } from "../syntax/tree";
import type { TextRange } from "../text-edit";

export interface QuickFix {
  readonly title: string;
  readonly steps: EditPlan["steps"];
}

/** A diagnostic, and where it is. */
interface Fault extends TextRange {
  readonly analyzer: Analyzer;
  readonly block: Block;
  readonly diagnostic: Diagnostic;
}

/** A selection of the whole file asks for all of its faults at once. */
const MOST_FAULTS = 8;
const KEY_TYPES = new Map(
  Object.entries({ serial: "integer", bigserial: "bigint", smallserial: "smallint" }),
);

const replacing = (title: string, range: TextRange, text: string): QuickFix => ({
  title,
  steps: [[{ file: range.file, start: range.start, end: range.end, text }]],
});

const isWithin = (inner: Span, outer: Span) => outer.start <= inner.start && inner.end <= outer.end;

/** The columns at the same end of a reference as `name`, each with the type of its partner at the other end. */
function wantedColumns({ analyzer, block }: Fault, { nodes }: Occurrence): { name: string; type: string }[] {
  const line = nodes.findLast(({ kind }) => kind === "link" || kind === "column");
  const columns = occurrencesInBlock(analyzer, block).filter(
    (other) =>
      other.kind === "column" && (other.nodes.at(-1) === nodes.at(-1) || other.nodes.at(-1) === line),
  );
  const partners = columns.flatMap(({ element }) => (element?.kind === "column" ? element : []));
  return columns
    .filter(({ target }) => !target)
    .map(({ name }, at) => {
      const partner = partners[at];
      const type =
        partner &&
        analyzer.linked().tables.get(partner.table)?.columns.get(partner.key)?.column.type.spelling;
      return { name: name.text, type: KEY_TYPES.get(type?.toLowerCase() ?? "") ?? type ?? "bigint" };
    });
}

const unresolvedIn = (fault: Fault, kind: Occurrence["kind"]) =>
  occurrencesInBlock(fault.analyzer, fault.block).find(
    (found) => found.kind === kind && !found.target && isWithin(found, fault),
  );

function createTable(fault: Fault): QuickFix[] {
  const { block } = fault;
  const mention = unresolvedIn(fault, "table");
  if (!mention) return [];
  const schema = occurrencesInBlock(fault.analyzer, block).find(
    (found) => found.kind === "schema" && found.start === mention.qualified.start,
  );
  const { name } = mentionOf([...(schema ? [schema.name] : []), mention.name]);
  const wanted = mention.nodes[0].type === "tablegroup" ? [] : wantedColumns(fault, mention);
  const lines = wanted.map(
    (column) => `${quoteName(column.name)} ${quoteType({ spelling: column.type }).text}`,
  );
  if (wanted.length === 1 && wanted[0]!.name === "id") lines[0] += " [pk]";
  else if (!wanted.some((column) => column.name === "id")) lines.unshift("id bigint [pk, increment]");
  const end = block.start + block.text.trimEnd().length;
  const text = `\n\n${braces(`Table ${quoteQualified(name)}`, lines)}`;
  return [replacing(`Create the table "${nameKey(name)}"`, { file: fault.file, start: end, end }, text)];
}

function addColumn(fault: Fault): QuickFix[] {
  const mention = unresolvedIn(fault, "column");
  if (mention?.owner?.kind !== "table") return [];
  const [table, name] = [fault.analyzer.linked().scope.keyOf(mention.owner), mention.name.text];
  const type =
    mention.nodes.at(-1)!.kind === "index"
      ? undefined
      : wantedColumns(fault, mention).find((column) => column.name === name)?.type;
  const { steps } = planEdits(fault.analyzer, [
    { kind: "add-column", table, name, ...(type && { changes: { type } }) },
  ]);
  return [{ title: `Add the column "${name}" to "${table}"`, steps }];
}

function referenceAt({ analyzer, block, start }: Fault): LinkedReference | undefined {
  return analyzer
    .linked()
    .references.find(({ origins }) =>
      origins.some((link) => link.block === block && block.start + link.node.start === start),
    );
}

/** One is kept with the settings of all: a `Ref` if there is one, since only that can hold them. */
function mergeReferences(fault: Fault): QuickFix[] {
  const linked = referenceAt(fault);
  if (!linked) return [];
  const isLine = ({ node }: LinkDraft) => node.kind === "link";
  const kept = linked.origins.find(isLine) ?? linked.origins[0]!;
  const editor = new Editor(Revision.of(fault.analyzer));
  const removal = new Removal(editor);
  for (const link of linked.origins) if (link !== kept) removal.addPart(link.block, link.node);
  removal.apply();
  const { from: _from, to: _to, ...merged } = linked.reference;
  const lacksSettings = Object.entries(merged).some(
    ([field, value]) => JSON.stringify(value) !== JSON.stringify(kept.options[field as keyof typeof merged]),
  );
  if (isLine(kept) && lacksSettings && !kept.node.hidden)
    editor.rewrite(kept.block, kept.parent, printReference(linked.reference));
  editor.endStep();
  return [{ title: "Merge the duplicate references", steps: editor.steps }];
}

function swapEnds(fault: Fault): QuickFix[] {
  const link = referenceAt(fault)?.origins.find(({ block }) => block === fault.block)?.node;
  if (link?.kind !== "link" || !link.right || !link.operator) return [];
  const [left, operator, right] = [link.left, link.operator, link.right].map((part) =>
    sourceOf(fault.block, part),
  );
  const range = fault.block.rangeOf({ start: link.left.start, end: link.right.end });
  return [replacing("Swap the two ends", range, `${right} ${[...operator!].reverse().join("")} ${left}`)];
}

/** Takes the advice with which `didYouMean` ends a message. */
function respell(fault: Fault): QuickFix[] {
  const { code, message } = fault.diagnostic;
  const name = / Did you mean "(.*)"\?$/s.exec(message)?.[1];
  if (name === undefined) return [];
  let text = name;
  if (code === "unknown-file") text = quoteString(relativePath(fault.file, name));
  else if (code === "unknown-column") text = quoteName(name);
  else if (code.startsWith("unknown-") && code !== "unknown-keyword" && code !== "unknown-setting")
    text = quoteQualified(nameOfKey(name));
  return [replacing(`Change to "${name}"`, fault, text)];
}

const FIXES = new Map<string, (fault: Fault) => QuickFix[]>([
  ["unknown-table", createTable],
  ["unknown-column", addColumn],
  ["duplicate-reference", mergeReferences],
  ["one-to-one-direction", swapEnds],
  ["missing-type", (fault) => [replacing("Give it the type text", { ...fault, start: fault.end }, " text")]],
]);

function fixesFor(fault: Fault): QuickFix[] {
  try {
    return [...respell(fault), ...(FIXES.get(fault.diagnostic.code)?.(fault) ?? [])];
  } catch (error) {
    // An edit that would be refused is simply not offered.
    if (isInputError(error)) return respell(fault);
    throw error;
  }
}

/** The fixes for the diagnostics that touch a range of lines, counted from 1. */
export function quickFixesIn(
  analyzer: Analyzer,
  name: string,
  firstLine: number,
  lastLine: number,
): QuickFix[] {
  const file = analyzer.file(name);
  const diagnostics = analyzer
    .analyze()
    .diagnostics.filter(
      ({ file, line = 1, endLine = line }) => file === name && line <= lastLine && endLine >= firstLine,
    );
  if (!file || !diagnostics.length) return [];
  const lineStarts = [0, ...Array.from(file.text.matchAll(/\n/g), ({ index }) => index + 1)];
  const offsetOf = (line = 1, column = 1) => lineStarts[line - 1]! + column - 1;
  return diagnostics.slice(0, MOST_FAULTS).flatMap((diagnostic) => {
    const [start, end] = [
      offsetOf(diagnostic.line, diagnostic.column),
      offsetOf(diagnostic.endLine, diagnostic.endColumn),
    ];
    const block = file.blockAt(start);
    return block ? fixesFor({ analyzer, block, diagnostic, file: name, start, end }) : [];
  });
}
