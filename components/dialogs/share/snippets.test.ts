import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import Markdown from "react-markdown";
import { expect, test } from "vitest";
import { addressWith, iframeSnippet, markdownSnippet } from "./snippets";

const IMAGE = "https://erd.example/image/0a.svg";

test("an address holds only the options that are set", () => {
  expect(addressWith(IMAGE, { view: "", theme: undefined })).toBe(IMAGE);
  expect(addressWith(IMAGE, { view: "A & (B)", theme: "dark" })).toBe(
    `${IMAGE}?view=A+%26+%28B%29&theme=dark`,
  );
});

test("a name cannot end the iframe's attribute", () => {
  expect(iframeSnippet("https://erd.example/embed/0a?view=A&theme=dark", '"><b>R&D')).toContain(
    'src="https://erd.example/embed/0a?view=A&amp;theme=dark" title="&quot;&gt;&lt;b&gt;R&amp;D" ',
  );
});

test.each(["Shop](https://else.example) [", "a_b_ *c* `d` <e> &amp; \\", "Plain"])(
  "Markdown reads the name %s as the image's text",
  (name) => {
    const src = addressWith(IMAGE, { view: "Billing (old)", theme: "dark" });
    expect(renderToStaticMarkup(createElement(Markdown, null, markdownSnippet(src, name)))).toBe(
      renderToStaticMarkup(createElement("p", null, createElement("img", { src, alt: name }))),
    );
  },
);
