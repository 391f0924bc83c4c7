import { expect, test } from "vitest";
import { applyMaskedEdit, maskPassword } from "./masked-password";

test.each([
  ["postgres://ann:secret@db:5432/shop", "postgres://ann:••••••@db:5432/shop"],
  ["postgres://ann:p@s/s:w@db/shop", "postgres://ann:•••••••@db/shop"],
  ["postgres://ann@corp:secret@db/shop", "postgres://ann@corp:••••••@db/shop"],
  ["postgres://ann:secr", "postgres://ann:••••"],
  [
    "postgres://db/shop?password=secret&sslmode=require",
    "postgres://db/shop?password=••••••&sslmode=require",
  ],
  ["host=db password='a b' user=ann", "host=db password=••••• user=ann"],
  ["Host=db;Pwd=secret;Database=shop", "Host=db;Pwd=••••••;Database=shop"],
  ["PGPASSWORD=secret psql -h db", "PGPASSWORD=•••••• psql -h db"],
  ["postgres://ann@db:5432/shop", "postgres://ann@db:5432/shop"],
  ["postgres://[::1]:5432/shop", "postgres://[::1]:5432/shop"],
])("%s shows as %s", (connection, shown) => {
  expect(maskPassword(connection)).toBe(shown);
});

/** What the field does when `typed` takes the place of the characters from `start` to `end`. */
function edit(connection, start, end, typed) {
  const shown = maskPassword(connection);
  return applyMaskedEdit(connection, shown.slice(0, start) + typed + shown.slice(end), start + typed.length);
}

test("a connection string that is typed letter by letter arrives whole", () => {
  const wanted = "postgres://ann:s3@cr•t@db:5432/shop";
  expect([...wanted].reduce((text, letter) => edit(text, text.length, text.length, letter), "")).toBe(wanted);
});

test("any edit, before, inside or after the password, changes just what was edited", () => {
  const connection = "postgres://ann:secret@db/shop";
  for (let start = 0; start <= connection.length; start++)
    for (let end = start; end <= connection.length; end++)
      for (const typed of ["", "xy"])
        expect(edit(connection, start, end, typed)).toBe(
          connection.slice(0, start) + typed + connection.slice(end),
        );
});
