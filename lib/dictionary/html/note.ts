/** Markdown as HTML, with raw HTML as text, links to the web and to mail only, and no pictures. */
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { isTooIntricate, safeAddress } from "../note-rules";
import { escapeHtml, Markup, markup } from "./markup";

const OPTIONS = {
  extensions: [gfm(), { disable: { null: ["htmlFlow", "htmlText"] } }],
  htmlExtensions: [gfmHtml()],
};

/** One line that means nothing to Markdown, as most notes on columns are. The parser would take most of the time. */
const isPlain = (text: string) =>
  /^\p{L}/u.test(text) && !/[\n\r\t\0\\`*~[<&@]|:\/\/|www\.|(?<![\p{L}\p{N}])_|\s$/iu.test(text);

export interface NoteOptions {
  /** The level of its topmost headings, so that they fit into the page's outline. */
  readonly level: number;
  /** The address for what a span of code names, which it gets as escaped text. */
  readonly mention?: (code: string) => string | undefined;
}

const attribute = (attributes: string, name: string) =>
  new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1] ?? "";
const linkTo = (href: string) =>
  `<a href="${href}" title="${href}" target="_blank" rel="noopener noreferrer">`;

/** With raw HTML turned off, every `<` is the parser's own, and every attribute is escaped and in quotes. */
function restrict(parsed: string, { level, mention }: NoteOptions): string {
  const top = [1, 2, 3, 4, 5, 6].find((depth) => parsed.includes(`<h${depth}>`)) ?? 1;
  /** For each link that is open, whether it was kept. */
  const links: boolean[] = [];
  const rewrite = (
    tag: string,
    code: string | undefined,
    close: string,
    name: string,
    attributes: string,
  ) => {
    if (code !== undefined) {
      const href = !links.includes(true) && mention?.(code);
      return href ? `<a href="${escapeHtml(href)}">${tag}</a>` : tag;
    }
    if (/^h\d$/.test(name)) return `<${close}h${Math.min(6, Number(name[1]) - top + level)}>`;
    switch (close + name) {
      case "a": {
        const href = !links.includes(true) && safeAddress(attribute(attributes, "href"));
        links.push(Boolean(href));
        return href ? linkTo(href) : "";
      }
      case "/a":
        return links.pop() ? tag : "";
      case "img": {
        // A picture from another host would tell that host who reads this.
        const href = safeAddress(attribute(attributes, "src"));
        const text = attribute(attributes, "alt") || (href ?? "");
        return href && !links.includes(true) ? `${linkTo(href)}${text}</a>` : text;
      }
      case "input":
        return attributes.includes("checked")
          ? '<span class="task" role="img" aria-label="Done">☑</span>'
          : '<span class="task" role="img" aria-label="To do">☐</span>';
      case "table":
        return '<div class="scroller" tabindex="0"><table>';
      case "/table":
        return "</table></div>";
      case "li":
        return "<li>";
      default:
        return tag;
    }
  };
  return parsed
    .replace(/<h2 id="footnote-label"[^]*?<\/h2>| <a [^>]*data-footnote-backref[^]*?<\/a>/g, "")
    .replaceAll("<br />\n", "\n")
    .replace(/<pre><code[^>]*>/g, '<pre tabindex="0"><code class="lines">')
    .replace(/<code>([^<]*)<\/code>|<(\/?)(\w+)([^>]*)>/g, rewrite);
}

export function renderNote(text: string, options: NoteOptions): Markup {
  if (isPlain(text)) return markup`<p>${text}</p>`;
  if (isTooIntricate(text)) return markup`<p class="as-typed">${text}</p>`;
  return new Markup(restrict(micromark(text, OPTIONS), options));
}
