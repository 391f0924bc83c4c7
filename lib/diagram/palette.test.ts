import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hexColor, inkOn, PALETTES } from "./palette";

test.each([
  ["light", ":root {"],
  ["dark", ':root[data-theme="dark"] {'],
])("the %s palette has the colours of the app's tokens", (theme, selector) => {
  const css = readFileSync(new URL("../../app/globals.css", import.meta.url), "utf8");
  const block = css.split(selector)[1].split("}")[0];
  const tokens = [...block.matchAll(/--([\w-]+): (#\w+);/g)].map(([, name, color]) => [
    name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase()),
    color,
  ]);
  expect(Object.fromEntries(tokens)).toMatchObject(PALETTES[theme]);
});

test.each([
  ["#fff", "#000000"],
  ["#f1c40f", "#000000"],
  ["#777777", "#000000"],
  ["#737373", "#ffffff"],
  ["#00F", "#ffffff"],
])("text on %s is %s", (color, ink) => expect(inkOn(color)).toBe(ink));

test("only a hex colour counts as a colour", () => {
  expect(hexColor("#a1F")).toBe("#aa11FF");
  expect(hexColor("url(#x)")).toBeUndefined();
});
