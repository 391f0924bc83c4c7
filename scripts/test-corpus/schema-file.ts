import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import type { ProvingGround } from "./proving-ground";
import { converted, dbmlSample, once, schemaOf, textSample, type Checks, type Sample } from "./sample";

/** For a format that is read and written. `counts` are taken from the file without its reader. */
export function schemaFileChecks(
  sample: Sample,
  ground: ProvingGround,
  id: string,
  counts: [tables: number, references: number],
): Checks {
  const dbml = once(() => converted(sample, "dbml"));
  return {
    async "it is detected, with all its tables and references"() {
      const { tables, references } = await schemaOf({ ...sample, from: undefined });
      assert.deepEqual([tables.length, references.length], counts);
    },
    "@dbml/core accepts the DBML": async () => new Parser().parse(await dbml(), "dbmlv2"),
    async "the DDL runs on postgres"() {
      await ground.loadDdl(await converted(dbmlSample(await dbml()), "postgres"));
      assert.equal(await ground.countTables(), counts[0]);
    },
    async "written from its DBML, it reads back the same"() {
      const written = await converted(dbmlSample(await dbml()), id);
      assert.equal(await converted(textSample("written", written), "dbml"), await dbml());
    },
  };
}
