import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { temporaryFolder } from "@/test/temporary-folder";
import { checkImports } from "./check-imports";

test("accepts imports that point down, and tests that import from anywhere", () => {
  const root = temporaryFolder({
    "app/page.tsx": 'import "@/components/a"; export default () => <p>import "@/test/x"</p>;',
    "components/a.tsx": 'import "@/lib/dbml/a"; import "react";',
    "lib/dbml/a.ts": 'import "../schema/a"; import "@/lib/engines/a"; // import "@/components/a"',
    "lib/engines/a.ts": "",
    "lib/schema/a.ts": "",
    "lib/schema/a.test.ts": 'import "@/lib/dbml/a"; import "@/test/x";',
    "test/x.ts": "",
  });
  expect(checkImports(root)).toEqual([]);
});

test.each([
  'import { a } from "@/lib/server/a";',
  'import type { A } from "../server/a";',
  'export * from "../server/a.js";',
  'const a = () => import("@/lib/server/a");',
  'type A = import("@/lib/server/a").A;',
])("refuses an import that points up: %s", (line) => {
  const root = temporaryFolder({ "lib/schema/a.ts": `\n${line}`, "lib/server/a.ts": "" });
  expect(checkImports(root)).toEqual(["lib/schema/a.ts:2: lib/schema must not import from lib/server"]);
});

test.each([
  [
    { "lib/workspace/a.ts": 'import "../server/a";', "lib/server/a.ts": "" },
    "lib/workspace/a.ts:1: lib/workspace must not import from lib/server",
  ],
  [
    { "lib/dbml/a.ts": 'import "./b";', "lib/dbml/b.ts": 'import type { A } from "./a";' },
    "lib/dbml/b.ts:1: cycle: lib/dbml/a.ts -> lib/dbml/b.ts -> lib/dbml/a.ts",
  ],
  [
    {
      "lib/dbml/a.ts": 'import "../engines/a";',
      "lib/dbml/b.ts": "",
      "lib/engines/a.ts": 'import "../dbml/b";',
    },
    "lib/engines/a.ts:1: cycle: lib/dbml -> lib/engines -> lib/dbml",
  ],
  [
    { "lib/cli/a.ts": 'import "@/test/a";', "test/a.ts": "" },
    "lib/cli/a.ts:1: the product must not import test/a.ts",
  ],
  [{ "lib/new/a.ts": "" }, "lib/new: give it a layer in scripts/check-imports.ts"],
])("names the fault %#", (files, fault) => {
  expect(checkImports(temporaryFolder(files))).toEqual([fault]);
});

test("the command exits with 1 on a fault", () => {
  const root = temporaryFolder({ "lib/schema/a.ts": 'import "./a";' });
  const run = spawnSync(process.execPath, ["--import", "tsx", "scripts/check-imports.ts", root], {
    encoding: "utf8",
  });
  expect(run.stderr).toContain("cycle: lib/schema/a.ts -> lib/schema/a.ts");
  expect(run.status).toBe(1);
});
