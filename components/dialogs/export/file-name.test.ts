import { expect, test } from "vitest";
import { fileName, pathInArchive } from "./file-name";

test.each([
  ["Online shop", "online-shop.sql"],
  ['../a:b*"c"', "a-b-c.sql"],
  ["Магазин 商店", "магазин-商店.sql"],
  ["???", "schema.sql"],
])("the project %s downloads as %s", (project, file) => {
  expect(fileName(project, ".sql")).toBe(file);
});

test.each([
  ["auth/users.dbml", "auth/users.dbml"],
  ["../../x.dbml", "x.dbml"],
  ["/etc/../x.dbml", "etc/x.dbml"],
  ["C:\\..\\x.dbml", "C_\\x.dbml"],
])("%s is archived as %s", (name, path) => {
  expect(pathInArchive(name)).toBe(path);
});
