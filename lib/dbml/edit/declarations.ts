/** Adds top-level declarations. */
import type { QualifiedName } from "@/lib/schema/names";
import type { Block, Origin } from "../block";
import { alwaysQuoted, isBareName, quoteName } from "../print/quote";
import type { Declaration, Name } from "../syntax/tree";
import { type Editor, sourceOf } from "./editor";
import { indentUnit } from "./lines";
import type { Patch } from "./patches";

/** The file's last declaration of a type, which a new one follows and takes after. */
export function lastOfType(
  { revision }: Editor,
  file: string,
  type: string,
): Origin<Declaration> | undefined {
  return revision.memo(`last ${type} ${file}`, () => {
    const isOfType = (node?: Declaration) => node?.type === type && !node.hidden;
    const block = revision.files.get(file)!.blocks.findLast(({ syntax }) => isOfType(syntax.declarations[0]));
    return block && { block, node: block.syntax.declarations[0]! };
  });
}

/** A name in quotes if it needs them, or if `model` has them without need. */
export function nameLike(model: Name | undefined, name: string): string {
  return model?.quoted && isBareName(model.text) ? alwaysQuoted(name) : quoteName(name);
}

export function qualifiedLike(model: Name | undefined, { schema, name }: QualifiedName): string {
  return (schema === undefined ? "" : `${nameLike(model, schema)}.`) + nameLike(model, name);
}

/** `Table users`, with the keyword and the name spelled as the file spells them. */
export function headOf(editor: Editor, file: string, keyword: string, name?: QualifiedName): string {
  const last = lastOfType(editor, file, keyword.toLowerCase());
  const word = last ? sourceOf(last.block, last.node.keyword) : keyword;
  return name ? `${word} ${qualifiedLike(last?.node.name?.parts.at(-1), name)}` : word;
}

export function withBody(editor: Editor, file: string, head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.map((line) => `${indentUnit(editor, file)}${line}\n`).join("")}}`;
}

function linesAt(file: string, at: number, text: string): Patch {
  return { file, start: at, end: at, text, lines: true };
}

const endOf = ({ revision }: Editor, block: Block) => revision.startOf(block) + block.text.length;

/** With `type`, it goes after the file's last declaration of that type. Otherwise it goes at the end. */
export function addDeclaration(editor: Editor, file: string, text: string, type?: string): void {
  const last = type === undefined ? undefined : lastOfType(editor, file, type);
  const whole = editor.revision.files.get(file)!.text;
  const at = last ? endOf(editor, last.block) : whole.length;
  const isListed = type === "ref" && (last ? !last.node.body : editor.reserved.has(`first ref ${file}`));
  if (type === "ref") editor.reserved.add(`first ref ${file}`);
  const gap = isListed || (editor.work.patches.length === 0 && whole.endsWith("\n\n", at)) ? "" : "\n";
  editor.work.patches.push(linesAt(file, at, `${gap}${text}\n`));
}

/** What puts `text` above the file's first declaration, and below the comments that head the file. */
export function atTop(editor: Editor, file: string, text: string): Patch {
  const use = lastOfType(editor, file, "use");
  if (use) return linesAt(file, endOf(editor, use.block), `${text.startsWith("use") ? "" : "\n"}${text}\n`);
  const first = editor.revision.files.get(file)!.blocks[0];
  if (!first) return linesAt(file, 0, `${text}\n`);
  const firstCode = first.syntax.declarations[0]?.start ?? first.text.length;
  const heading = first.syntax.comments.findLast(
    ({ kind, end }) =>
      end <= firstCode && (kind === "front-matter" || /^\r?\n\s*\n/.test(first.text.slice(end, firstCode))),
  );
  if (!heading) return linesAt(file, 0, `${text}\n${/^\r?\n/.test(first.text) ? "" : "\n"}`);
  return linesAt(file, first.text.indexOf("\n", heading.end) + 1 || first.text.length, `\n${text}\n`);
}
