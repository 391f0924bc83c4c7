import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import { proveEfcore } from "@/test/orms/efcore";
import type { ProvingGround } from "../proving-ground";
import { converted, dbmlSample, once, schemaOf, type Checks, type Sample } from "../sample";

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const dbml = once(() => converted(sample, "dbml"));
  // Without its zeros, UTF-16 reads well enough to count tags in.
  const xml = sample.files.map(({ bytes }) => Buffer.from(bytes).toString().replaceAll("\0", "")).join("\n");
  const count = (mark: string) => xml.split(mark).length - 1;
  return {
    async "has every table, column and foreign key"() {
      const { tables, references } = await schemaOf(sample);
      assert.deepEqual(
        [tables.length, tables.flatMap(({ columns }) => columns).length, references.length],
        [count("<Table "), count("<Column "), count('IsForeignKey="true"')],
      );
    },
    async "@dbml/core accepts the DBML, which has no connection string"() {
      new Parser().parse(await dbml(), "dbmlv2");
      assert.doesNotMatch(await dbml(), /Data Source/);
    },
    async "the DDL runs on postgres"() {
      await ground.loadDdl(await converted(dbmlSample(await dbml()), "postgres"));
      assert.equal(await ground.countTables(), count("<Table "));
    },
    "the C# for EF Core parses": async () => proveEfcore(await schemaOf(dbmlSample(await dbml())), {}),
  };
}
