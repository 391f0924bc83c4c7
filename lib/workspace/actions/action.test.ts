import { expect, it } from "vitest";
import { matchesShortcut } from "./action";
import { ALL_ACTIONS } from "./all-actions";

const press = (key, held = {}) => ({
  key,
  code: "",
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...held,
});

it.each([
  ["Mod+K", press("k", { metaKey: true }), true],
  ["Mod+K", press("л", { ctrlKey: true, code: "KeyK" }), true],
  ["Mod+Z", press("z", { ctrlKey: true, code: "KeyY" }), true],
  ["Mod+Y", press("z", { ctrlKey: true, code: "KeyY" }), false],
  ["Mod+Z", press("Z", { ctrlKey: true, shiftKey: true }), false],
  ["?", press("?", { shiftKey: true }), true],
  ["+", press("+"), true],
  ["Alt+2", press("™", { altKey: true, code: "Digit2" }), true],
  ["T", press("t", { ctrlKey: true }), false],
])("%s matches %j on any keyboard: %s", (shortcut, event, expected) => {
  expect(matchesShortcut(shortcut, event)).toBe(expected);
});

it("gives each action its own id and label", () => {
  for (const field of ["id", "label"])
    expect(new Set(ALL_ACTIONS.map((action) => action[field])).size).toBe(ALL_ACTIONS.length);
});
