import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { MarkdownRenderer } from "./markdown-renderer";

const render = (text: string) =>
  renderToStaticMarkup(createElement(MarkdownRenderer, { text }))
    .replaceAll(/ (class|title)="[^"]*"/g, "")
    .replaceAll(' target="_blank" rel="noopener noreferrer"', " safe")
    .replace(/^<div>(?:<p>)?(.*?)(?:<\/p>)?<\/div>$/s, "$1");

test.each([
  ["**a** ~~b~~ `c`", "<strong>a</strong> <del>b</del> <code>c</code>"],
  ["a <b onclick=x>b</b>", "a &lt;b onclick=x&gt;b&lt;/b&gt;"],
  ["<script>x</script>", "&lt;script&gt;x&lt;/script&gt;"],
  ["[a](https://example.com)", '<a href="https://example.com" safe>a</a>'],
  ["a@example.com", '<a href="mailto:a@example.com" safe>a@example.com</a>'],
  ["[a](javascript:x) [b](/api/v1) [c](//example.com) [d](data:text/html,x)", "a b c d"],
  ["![plan](https://example.com/a.png)", '<a href="https://example.com/a.png" safe>plan</a>'],
  [
    "[![plan](https://example.com/a.png)](https://example.com)",
    '<a href="https://example.com" safe>plan</a>',
  ],
  ["# a", "a"],
  ["a  \nb\nc", "a\nb\nc"],
])("%j is shown as %j", (text, html) => expect(render(text)).toBe(html));

test("lists that would hold the page up are shown as they were typed", () => {
  expect(render("- a\n".repeat(200))).toContain("<li>a</li>");
  expect(render(`${"- ".repeat(201)}a`)).toBe(`<p>${"- ".repeat(201)}a</p>`);
});
