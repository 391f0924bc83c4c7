import { expect, test } from "vitest";
import { sceneOf } from "@/test/diagrams";
import {
  fitText,
  HEADER_HEIGHT,
  NOTE_FONT,
  NOTE_PADDING,
  ROW_FONT,
  ROW_HEIGHT,
  textWidth,
  TYPE_FONT,
} from "./metrics";
import { fitHeader, fitRow } from "./node-text";

const firstNode = (text) => [...sceneOf(text).nodes.values()][0];

test("CJK and emoji are wide, and accents add nothing", () => {
  expect(textWidth("用户テスト한", TYPE_FONT)).toBeGreaterThanOrEqual(6 * TYPE_FONT.size);
  expect(textWidth("🎉", ROW_FONT)).toBeGreaterThan(ROW_FONT.size);
  expect(textWidth("cafe\u0301", ROW_FONT)).toBe(textWidth("cafe", ROW_FONT));
  expect(textWidth("café", ROW_FONT)).toBe(textWidth("cafe", ROW_FONT));
});

test("text that is too long ends in an ellipsis, fits, and keeps its characters whole", () => {
  expect(fitText("id", ROW_FONT, 50)).toBe("id");
  expect(fitText("🎉".repeat(9), ROW_FONT, 50)).toBe("🎉🎉…");
  expect(textWidth(fitText("customer_account_id", ROW_FONT, 70), ROW_FONT)).toBeLessThanOrEqual(70);
});

test("a table is as wide as its text needs, in steps, and nothing in it is cut", () => {
  const widths = new Set();
  for (let length = 1; length <= 30; length++) {
    const name = "n".repeat(length);
    const node = firstNode(`Table shop.${name} {\n${name} varchar(20) [note: 'x']\n}`);
    expect(fitRow(node.rows[0], node.width)).toEqual({ name, type: "varchar(20)" });
    expect(fitHeader(node.table, node.width)).toEqual({ prefix: "shop.", name });
    expect(node.height).toBe(HEADER_HEIGHT + ROW_HEIGHT);
    widths.add(node.width);
  }
  expect(Math.min(...widths)).toBe(180);
  expect(widths.size).toBeLessThan(13);
});

test("in the widest table, the type gives way before the name", () => {
  const node = firstNode(`Table t {\n${"n".repeat(25)} ${"t".repeat(200)}\n}`);
  expect(node.width).toBe(420);
  expect(fitRow(node.rows[0], node.width)).toEqual({
    name: "n".repeat(25),
    type: expect.stringMatching(/^t+…$/),
  });
});

test("a sticky note wraps between words, or inside a word that is too long, and loses none", () => {
  const text = `${"some words here ".repeat(12)}${"x".repeat(120)} ${"漢".repeat(60)}`;
  const { lines, width } = firstNode(`Note n {\n'${text}'\n}`);
  expect(lines[0]).toMatch(/^(some|words|here| )+$/);
  expect(lines.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
  for (const line of lines) expect(textWidth(line, NOTE_FONT)).toBeLessThanOrEqual(width - 2 * NOTE_PADDING);
});
