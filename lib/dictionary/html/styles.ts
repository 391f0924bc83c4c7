import { PALETTES, type Theme } from "@/lib/diagram/palette";
import { variableOf } from "./neighbourhood";

/** The app's design tokens, for where its own styles are not. */
export const tokensOf = (theme: Theme) =>
  Object.entries(PALETTES[theme])
    .map(([token, color]) => `${variableOf(token)}: ${color};`)
    .join(" ");

/** Holds up under the browser's default styles and under the app's reset alike. `--top` is the height of a bar above. */
export const STYLES = `
.docs {
  --mono: "JetBrains Mono Variable", "JetBrains Mono", ui-monospace, Menlo, Consolas, monospace;
  display: grid; grid-template-columns: 17rem minmax(0, 1fr); min-height: calc(100dvh - var(--top, 0px));
  background: var(--surface); color: var(--ink);
  & > main { display: flex; flex-direction: column; outline: none; }
}
.docs-nav, .docs-page {
  & :where(h1, h2, h3, h4, h5, h6, p, ul, ol, pre, figure, blockquote) { margin: 0; padding: 0; }
  & :where(ul) { list-style: none; }
  & .swatch { display: inline-block; width: .55em; height: .55em; margin-right: .45em; vertical-align: .1em; }
  & summary { cursor: pointer; }
}
.docs-nav {
  position: sticky; top: var(--top, 0px); height: calc(100dvh - var(--top, 0px));
  display: flex; flex-direction: column; border-right: 1px solid var(--line); background: var(--canvas);
  font-size: .8125rem; line-height: 1.25rem;
  & input {
    flex: none; height: 2rem; margin: .75rem; padding: 0 .625rem; border: 1px solid var(--line-strong);
    border-radius: .375rem; background: var(--surface); color: inherit; font: inherit; appearance: none;
  }
  & input::placeholder { color: var(--muted); }
  & .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  & .skip { margin: 0 .75rem .5rem; padding: .25rem; border: 0; background: none; color: var(--accent-ink); font: inherit; }
  & [role="status"]:not(:empty) { padding: 0 1.25rem .375rem; color: var(--muted); font-size: .75rem; overflow-wrap: anywhere; }
  & .toc, & .hits:not(:empty) { flex: 1; overflow-y: auto; padding: .125rem .75rem 1.5rem; scrollbar-width: thin; }
  & a { display: block; padding: .25rem .5rem; border-radius: .375rem; color: inherit; text-decoration: none; }
  & a:hover, & summary:hover { background: var(--line); }
  & a[aria-current] { background: var(--accent-soft); color: var(--accent-ink); font-weight: 500; }
  & small { color: var(--muted); font-size: .6875rem; font-weight: 400; }
  & .toc a, & summary span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  & .toc li { content-visibility: auto; contain-intrinsic-height: 1.75rem; }
  & .toc li a { padding-left: 1.375rem; outline-offset: -2px; }
  & details { margin-top: .375rem; }
  & summary { display: flex; align-items: center; gap: .5rem; padding: .25rem .5rem; border-radius: .375rem; font-weight: 600; }
  & summary::-webkit-details-marker { display: none; }
  & summary::before {
    content: ""; flex: none; width: .375rem; height: .375rem; border: solid var(--muted); border-width: 0 1.5px 1.5px 0; rotate: -45deg;
  }
  & [open] > summary::before { rotate: 45deg; }
  & summary span { flex: 1; }
  & .hits a { display: grid; grid-template-columns: minmax(0, 1fr) auto; column-gap: .5rem; overflow-wrap: anywhere; }
  & .hits b { font-weight: 600; }
  & .hits p {
    grid-column: 1 / -1; max-height: 2rem; overflow: hidden; color: var(--muted); font-size: .75rem; line-height: 1rem;
  }
  & .hits a:hover :is(p, small) { color: inherit; }
  & mark { border-radius: .125rem; background: var(--sticky); color: var(--ink); }
}
.docs-page {
  width: 100%; max-width: 66rem; margin: 0 auto; padding: 2.25rem 2.5rem 6rem;
  font-size: .875rem; line-height: 1.5; overflow-wrap: break-word;
  & a { color: var(--accent-ink); text-decoration: none; text-underline-offset: .15em; }
  & a:hover, & .note a, & .fact a { text-decoration: underline; }
  & :is(.note, .fact) a:not(:hover) { text-decoration-color: color-mix(in srgb, currentColor 40%, transparent); }
  & h1 { font-size: 1.75rem; font-weight: 650; letter-spacing: -.02em; line-height: 1.25; }
  & > header { margin-bottom: 1.5rem; }
  & .crumbs { margin-bottom: .375rem; color: var(--muted); font-size: .8125rem; }
  & .crumbs a { color: inherit; }
  & .lead { margin-top: .5rem; }
  & .lead .fact { margin-right: .75rem; font-size: .8125rem; }
  & > section { margin-top: 2.5rem; }
  & > section > h2 { margin-bottom: .625rem; font-size: 1.0625rem; font-weight: 600; letter-spacing: -.01em; }
  & > section > h2 a { color: inherit; }
  & > section > h3 { margin: 1rem 0 .5rem; font-size: inherit; font-weight: 600; }
  & > section > :is(.note, p) { margin: .5rem 0 .75rem; }
  & code { font-family: var(--mono); font-size: .875em; font-variant-ligatures: none; }
  & pre {
    overflow-x: auto; padding: .75rem 1rem; border: 1px solid var(--line); border-radius: .5rem; background: var(--canvas);
    font-size: .875rem; line-height: 1.5; tab-size: 4;
  }
  & details { border-bottom: 1px solid var(--line); }
  & summary { padding: .5rem 0; }
  & summary::marker { color: var(--edge); }
  & details pre { margin-bottom: .75rem; }
  & .scroller { overflow-x: auto; }
  & .tag {
    display: inline-block; margin-right: .125rem; padding: 0 .375rem; border-radius: .25rem; background: var(--sunken);
    color: var(--muted); font-size: .75rem; line-height: 1.25rem; white-space: nowrap;
  }
  & .tag.key { background: var(--sticky); color: var(--ink); }
  & .tag.kind { margin-right: .5rem; background: var(--accent-soft); color: var(--accent-ink); font-weight: 500; text-transform: capitalize; }
  & .fact { display: inline-block; margin: 0 .375rem 0 .125rem; overflow-wrap: anywhere; }
  & :is(.fact, .aside, .size, figcaption) { color: var(--muted); font-size: .75rem; }
  & .fact code { color: var(--ink); font-size: .75rem; }
  & .aside { overflow-wrap: anywhere; }
  & .values { display: flex; flex-wrap: wrap; gap: .375rem; }
  & .values li { min-width: 0; padding: .0625rem .5rem; border: 1px solid var(--line); border-radius: .375rem; background: var(--canvas); }
  & .places { columns: 16rem; line-height: 1.9; }
  & table { border-collapse: collapse; font-size: inherit; }
  & th:not([align]) { text-align: left; }

  & .listing {
    width: 100%;
    & > * > tr > * { padding: .5rem .625rem; border-bottom: 1px solid var(--line); vertical-align: baseline; }
    & > thead th { padding-block: .375rem; border-color: var(--line-strong); color: var(--muted); font-size: .75rem; font-weight: 500; }
    & > tbody > tr { scroll-margin-top: 30vh; }
    & > tbody > tr:is(:target, .sought) { background: var(--accent-soft); }
    & > tbody > tr > td { max-width: 22rem; }
    & > tbody > tr > td:has(> .note) { width: 40%; max-width: 28rem; }
    &.named > tbody > tr > :first-child { width: 22%; font-weight: 550; }
    &.constraints > tbody > tr > :first-child { width: 7.5rem; }
    &.entries > thead { position: absolute; clip-path: inset(50%); }
    &.entries { border-top: 1px solid var(--line); }
    &.entries > tbody > tr > :first-child { width: 30%; }
    &.links > tbody > tr > :nth-child(-n + 2) { width: 24%; }
    &.entries td + td { color: var(--muted); }
    & td:has(> .size) { text-align: right; white-space: nowrap; }
  }

  & .neighbourhood .scroller { border: 1px solid var(--line); border-radius: .625rem; background: var(--canvas); padding: .5rem; }
  & .neighbourhood svg { display: block; max-width: 100%; height: auto; margin: auto; }
  & .neighbourhood svg > g[transform] { filter: drop-shadow(0 0 2px var(--accent-ink)); }
  & .neighbourhood a:hover { text-decoration: none; }
  & .neighbourhood a:hover rect { stroke: var(--accent-ink); stroke-width: 2; }
  & figcaption { margin-top: .5rem; }

  & > .note { max-width: 47rem; font-size: .9375rem; line-height: 1.65; }
  & .note {
    & :is(p, ul, ol, pre, blockquote, .scroller, section):not(:first-child) { margin-top: .8em; }
    & p, & li:not(:has(> :is(p, ul, ol, pre, blockquote, div))) { white-space: pre-line; }
    & p.as-typed { white-space: pre-wrap; }
    & :is(h2, h3, h4, h5, h6) { font-size: 1em; font-weight: 600; line-height: 1.3; }
    & :is(h2, h3, h4, h5, h6):not(:first-child) { margin-top: 1.6em; }
    & :is(h2, h3, h4, h5, h6) + :is(p, ul, ol):not(:first-child) { margin-top: .45em; }
    & h2 { font-size: 1.3em; letter-spacing: -.015em; }
    & h3 { font-size: 1.1em; }
    & :is(h5, h6) { color: var(--muted); }
    & strong { font-weight: 600; }
    & :is(ul, ol) { padding-left: 1.5em; }
    & ul { list-style: disc; }
    & ul ul { list-style: circle; }
    & ol { list-style: decimal; }
    & li + li, & li > :is(ul, ol):is(:first-child, :not(:first-child)) { margin-top: .25em; }
    & li::marker { color: var(--muted); }
    & li:has(> .task, > p > .task) { list-style: none; }
    & .task { display: inline-block; width: 1.1em; margin-left: -1.35em; color: var(--muted); }
    & :not(pre) > code { padding: .1em .3em; border-radius: .25rem; background: var(--sunken); }
    & blockquote { padding-left: 1em; border-left: 3px solid var(--line-strong); color: var(--muted); }
    & hr, & .footnotes { margin: 1.5em 0; border: 0; border-top: 1px solid var(--line); }
    & .footnotes { padding-top: .75em; color: var(--muted); font-size: .875em; }
    & table { font-size: .8125rem; line-height: 1.5; }
    & :is(th, td) { padding: .4rem .75rem; border: 1px solid var(--line); vertical-align: top; }
    & th { background: var(--canvas); font-weight: 600; }
    & [align="right"] { font-variant-numeric: tabular-nums; }
  }
}
@media screen and (max-width: 859px) {
  .docs { grid-template: auto 1fr / minmax(0, 1fr); }
  .docs-nav { position: static; height: auto; border-right: 0; border-bottom: 1px solid var(--line); }
  .docs-nav input { font-size: 1rem; }
  .docs-nav :is(.toc, .skip) { display: none; }
  .docs-page {
    padding: 1.25rem 1rem 4rem;
    & h1 { font-size: 1.5rem; }
    & .neighbourhood svg { max-width: 40rem; }
    & table.listing.listing {
      display: block; border-top: 1px solid var(--line);
      & > thead { display: none; }
      & > tbody { display: block; }
      & > tbody > tr { display: flex; flex-wrap: wrap; align-items: baseline; gap: .25rem .625rem; padding: .625rem 0; border-bottom: 1px solid var(--line); }
      & > tbody > tr > td { width: auto; min-width: 0; max-width: 100%; padding: 0; border: 0; }
      & > tbody > tr > td:empty { display: none; }
      & > tbody > tr > td:has(> .note), &.entries td:nth-child(2):not(:has(.size)) { order: 1; width: 100%; max-width: 100%; }
      &.links td:nth-child(2)::before { content: "→ "; color: var(--muted); }
    }
  }
}
@media print {
  .docs { ${tokensOf("light")} display: block; color-scheme: light; }
  .docs > main { display: block; }
  .docs-nav { display: none; }
  .docs-page {
    max-width: none; padding: 0; font-size: 9.5pt;
    & :is(tr, figure) { break-inside: avoid; }
    & :is(h2, h3, h4) { break-after: avoid; }
    & pre { white-space: pre-wrap; }
    & details::details-content { content-visibility: visible; }
  }
}
`;
