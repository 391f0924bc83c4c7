import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import { meaningOf } from "@/lib/engines/types/meaning";
import type { ProvingGround } from "./proving-ground";
import { converted, dbmlSample, once, schemaOf, textSample, type Checks, type Sample } from "./sample";

/** A writer may spell a type as its format does. */
async function meant(sample: Sample) {
  const schema = await schemaOf(sample);
  const tables = schema.tables.map((table) => ({
    ...table,
    columns: table.columns.map((it) => ({ ...it, type: meaningOf(it.type, schema.engine) })),
  }));
  return { ...schema, tables };
}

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
      assert.deepEqual(await meant(textSample("written", written)), await meant(sample));
    },
  };
}
