import { toBase64 } from "lib0/buffer";
import { digest } from "lib0/hash/sha256";
import { type Addresses, addressOf } from "@/lib/dictionary/addresses";
import { buildDictionary } from "@/lib/dictionary/dictionary";
import type { Entry } from "@/lib/dictionary/entries";
import { type Content, Markup, markup } from "@/lib/dictionary/html/markup";
import { contents, entryPage, frontPage } from "@/lib/dictionary/html/pages";
import { Linker } from "@/lib/dictionary/html/parts";
import { STYLES, tokensOf } from "@/lib/dictionary/html/styles";
import { MOST_RECORDS } from "@/lib/dictionary/html/table-page";
import { searchIndex } from "@/lib/dictionary/search-index";
import { subjectOf } from "@/lib/engines/ddl/dialect";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { FormatLosses } from "../exchange/losses";
import type { OutputFile, WriteOptions, WriteResult } from "../format";
import { siteScript } from "./script";

const SITE_STYLES = `:root { color-scheme: light dark; ${tokensOf("light")} }
@media screen and (prefers-color-scheme: dark) { :root { ${tokensOf("dark")} } }
*, ::before { box-sizing: border-box; }
body { margin: 0; background: var(--surface); font-family: Inter, system-ui, sans-serif; -webkit-text-size-adjust: 100%; }
:focus-visible { outline: 2px solid var(--accent-ink); outline-offset: 1px; }
${STYLES}
@media (scripting: none) { .docs { display: block; } .docs-nav { display: none; } }
`;

/** On screen the address chooses one page, with no script. On paper they all follow each other. */
const SINGLE_STYLES = `${SITE_STYLES}
article { scroll-margin-top: 100vh; }
@media screen {
  article + article:not(:target, :has(:target)), main:has(:target) > #index:not(:target) { display: none; }
}
@media print { article + article { break-before: page; } }
`;

const IN_FILES: Addresses = (slug = "index", anchor) => `${slug}.html${anchor ? `#${anchor}` : ""}`;
const IN_ONE_FILE: Addresses = (slug = "index", anchor) => `#${anchor ?? slug}`;

interface Frame {
  readonly scriptSource: string;
  readonly styleSource: string;
  readonly styles: Markup;
  readonly script: Markup;
}

function htmlFile(frame: Frame, title: string, articles: Content): string {
  const policy = `default-src 'none'; script-src ${frame.scriptSource}; style-src ${frame.styleSource}; base-uri 'none'; form-action 'none'`;
  const page = markup`<!doctype html><html lang="en"><head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="referrer" content="no-referrer">
    <title>${title}</title>
    ${frame.styles}
    </head><body><div class="docs">
      <nav class="docs-nav" aria-label="Contents">
        <input type="search" aria-label="Search the docs" placeholder="Search tables, columns, notes" autocomplete="off" spellcheck="false">
        <button type="button" class="skip">Skip to the page</button>
        <p role="status"></p><ul class="hits"></ul><div class="toc"></div>
      </nav>
      <main tabindex="-1">${articles}</main>
    </div>${frame.script}</body></html>`;
  return `${page.source}\n`;
}

const hashOf = (text: string) => `'sha256-${toBase64(digest(new TextEncoder().encode(text)))}'`;

function siteFiles(schema: Schema, isSingle: boolean): OutputFile[] {
  const dictionary = buildDictionary(schema);
  const addresses = isSingle ? IN_ONE_FILE : IN_FILES;
  const linker = new Linker(dictionary, addresses);
  const name = schema.name ?? "Database";
  const pageOf = (entry?: Entry) => {
    const [slug, title] = entry ? [entry.slug, `${entry.title} · ${name}`] : ["index", name];
    const body = entry ? entryPage(linker, name, entry) : frontPage(linker, name);
    const href = addressOf(addresses, { slug });
    const article = markup`<article class="docs-page" id="${slug}" data-href="${href}" data-title="${title}">${body}</article>`;
    return { slug, title, article };
  };
  const pages = [undefined, ...dictionary.entries.values()].map(pageOf);
  const script = siteScript(contents(linker).source, searchIndex(dictionary, addresses));

  if (isSingle) {
    const frame = {
      scriptSource: hashOf(script),
      styleSource: hashOf(SINGLE_STYLES),
      styles: new Markup(`<style>${SINGLE_STYLES}</style>`),
      script: new Markup(`<script>${script}</script>`),
    };
    return [
      {
        name: "index.html",
        content: htmlFile(
          frame,
          name,
          pages.map(({ article }) => [article, "\n"]),
        ),
      },
    ];
  }
  // To some browsers no file on disk is 'self'.
  const frame = {
    scriptSource: "'self' file:",
    styleSource: "'self' file:",
    styles: markup`<link rel="stylesheet" href="assets/site.css">`,
    script: markup`<script src="assets/site.js"></script>`,
  };
  return [
    ...pages.map(({ slug, title, article }) => ({
      name: `${slug}.html`,
      content: htmlFile(frame, title, article),
    })),
    { name: "assets/site.css", content: SITE_STYLES },
    { name: "assets/site.js", content: script },
  ];
}

function lossesOf({ diagramViews, tables }: Schema): Diagnostic[] {
  const losses = new FormatLosses("The HTML dictionary");
  for (const { name } of diagramViews) losses.lacks("diagram views", `"${name}"`);
  for (const table of tables)
    if (table.records?.some(({ rows }) => rows.length > MOST_RECORDS))
      losses.lacks(`records after the first ${MOST_RECORDS}`, subjectOf(table));
  return losses.diagnostics;
}

export function writeHtml(schema: Schema, { options, oneFile }: WriteOptions): WriteResult {
  return { files: siteFiles(schema, oneFile || options.pages === "single"), diagnostics: lossesOf(schema) };
}
