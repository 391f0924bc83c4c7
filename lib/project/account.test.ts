import { expect, test } from "vitest";
import { sameSitePath } from "./account";

test.each(["/", "/p/1a?view=Billing#users", "/s/abc?x=%2F%2F"])("leads on to %s", (path) => {
  expect(sameSitePath(path)).toBe(path);
});

test.each([
  undefined,
  [["/p/1", "/p/2"]],
  "p/1",
  "https://other.example/p",
  "javascript:void(0)",
  "//other.example/p",
  "/\\other.example/p",
  "/\t/other.example/p",
  "/.//other.example",
  "/p/..//other.example",
  "//",
])("leads to the dashboard in place of %j", (next) => {
  expect(sameSitePath(next)).toBe("/");
});
