import { expect, it } from "vitest";
import { introspect } from "./introspect";

it.each([
  ["mysql://root:s3cret@db.test/shop", "is for MySQL. Live import reads PostgreSQL"],
  ["redis://root:s3cret@db.test", "a database that Crowfoot does not know"],
])("says that %s is for another engine", async (url, words) => {
  const error = await introspect(url, { policy: { kind: "local" } }).catch((error) => error);
  expect(error).toMatchObject({ code: "unsupported-engine", message: expect.stringContaining(words) });
  expect(error.message).not.toContain("s3cret");
});
