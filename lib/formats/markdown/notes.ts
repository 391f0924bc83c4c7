/**
 * A note is parsed, made safe, and printed again. So it is whole whatever was typed, and nothing in it reaches the rest
 * of the file: no open fence, no link definition, no footnote.
 */
import type { Definition, Nodes, PhrasingContent, Root, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown, gfmToMarkdown } from "mdast-util-gfm";
import { toMarkdown, type Options } from "mdast-util-to-markdown";
import { gfm } from "micromark-extension-gfm";
import { isTooIntricate } from "@/lib/dictionary/note-rules";
import { codeBlock, escaped, fitsInCode } from "./markup";

/** Most notes are a sentence, and need no parser. */
const PLAIN = /^(?!.*www\.)\p{L}(?:[\p{L}\p{N} ,.;'"()/%?=+-]|_(?=[\p{L}\p{N}])(?<=[\p{L}\p{N}]_)|: )*$/iu;
const SAFE_ADDRESS = /^(?:https?:\/\/|mailto:|[^:]*(?:$|[/?#]))/i;
/** A diagram's labels may hold HTML and images, which some viewers load. */
const ACTIVE_DIAGRAM = /<[a-z]|%%\{|\/\/|#\w+;|\\|!\[|\b(?:img|url|click|config)\b/i;

const PARSING = {
  extensions: [gfm(), { disable: { null: ["htmlFlow", "htmlText"] } }],
  mdastExtensions: [gfmFromMarkdown()],
};
const PRINTING: Options = {
  bullet: "-",
  rule: "-",
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
  handlers: {
    text: ({ value }: { value: string }, _, state, info) =>
      state.safe(value, info).replace(/(?<=[\p{L}\p{N}])\\_(?=[\p{L}\p{N}])/gu, "_"),
  },
};

const text = (value: string): PhrasingContent => ({ type: "text", value });
const childrenOf = (node: Nodes): RootContent[] => ("children" in node ? node.children : []);

function descendants(root: Root): Nodes[] {
  const nodes: Nodes[] = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** `top` is the level that the note's highest heading gets. */
function parseSafely(note: string, top: number): Root {
  const root = fromMarkdown(note.replace(/\r\n?/g, "\n"), PARSING);
  const nodes = descendants(root);
  const definitions = new Map<string, Definition>();
  for (const node of nodes.toReversed())
    if (node.type === "definition") definitions.set(node.identifier, node);
  const used = new Set(nodes.map((it) => "referenceType" in it && it.identifier));
  const highest = nodes.reduce((least, it) => Math.min(least, it.type === "heading" ? it.depth : 6), 6);

  function safe(node: RootContent, isInLink: boolean): RootContent[] {
    const within = (inLink = isInLink) => childrenOf(node).flatMap((child) => safe(child, inLink));
    switch (node.type) {
      case "link":
      case "linkReference":
      case "image":
      case "imageReference": {
        const { url, title } = "url" in node ? node : definitions.get(node.identifier)!;
        const children = (
          "children" in node ? within(true) : [text(node.alt || "image")]
        ) as PhrasingContent[];
        return !isInLink && SAFE_ADDRESS.test(url) ? [{ type: "link", url, title, children }] : children;
      }
      case "definition":
        return used.has(node.identifier)
          ? []
          : [{ type: "paragraph", children: [text(`[${node.label}]: ${node.url}`)] }];
      case "footnoteReference":
        return [text(`[${node.label}]`)];
      case "footnoteDefinition":
        return [{ type: "paragraph", children: [text(`[${node.label}]`)] }, ...within()];
      case "inlineCode":
        return [
          fitsInCode(node.value) ? { ...node, value: node.value.replace(/[\n\r]/g, " ") } : text(node.value),
        ];
      case "code": {
        const isActive = /mermaid/i.test(node.lang ?? "") && ACTIVE_DIAGRAM.test(node.value);
        return [{ ...node, meta: null, lang: isActive ? "text" : node.lang?.match(/^[\w+#-]+/)?.[0] }];
      }
      case "heading":
        return [
          { ...node, depth: Math.min(6, node.depth - highest + top), children: within() } as RootContent,
        ];
      default:
        return ["children" in node ? ({ ...node, children: within() } as RootContent) : node];
    }
  }
  return { type: "root", children: root.children.flatMap((node) => safe(node, false)) };
}

/** `top` is the level that the note's highest heading gets. */
export function noteBlock(note: string | undefined, top: number): string {
  if (!note || PLAIN.test(note)) return note?.trim() ?? "";
  if (isTooIntricate(note)) return codeBlock("text", note);
  return toMarkdown(parseSafely(note, top), PRINTING)
    .replace(/^> \\(\[!(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)\])$/gm, "> $1")
    .trimEnd();
}

/** A cell holds one line, so blocks become lines with breaks between them. */
function linesOf(node: RootContent): PhrasingContent[][] {
  switch (node.type) {
    case "paragraph":
      return [node.children];
    case "heading":
      return [[{ type: "strong", children: node.children }]];
    case "code":
      return node.value
        .split(/[\n\r]+/)
        .filter((value) => value.trim())
        .map((value) => [fitsInCode(value) ? { type: "inlineCode", value } : text(value)]);
    case "list":
      return node.children.flatMap((item, at) => {
        const [first = [], ...rest] = linesOf(item);
        const mark = node.ordered ? `${(node.start ?? 1) + at}. ` : "• ";
        return [[text(item.checked === null ? mark : item.checked ? "☑ " : "☐ "), ...first], ...rest];
      });
    case "tableRow":
      return [node.children.flatMap(({ children }, at) => (at > 0 ? [text(" · "), ...children] : children))];
    default:
      return childrenOf(node).flatMap(linesOf);
  }
}

export function noteLine(note: string | undefined): string {
  if (!note || PLAIN.test(note)) return note?.trim() ?? "";
  if (isTooIntricate(note)) return escaped(note);
  return parseSafely(note, 1)
    .children.flatMap(linesOf)
    .map((children) => toMarkdown({ type: "paragraph", children }, PRINTING).trimEnd())
    .join("\n")
    .replace(/\\[^]|\r\n?|\n/g, (it) => (/[\r\n]/.test(it) ? "<br>" : it));
}
