import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import { parse } from "yaml";
import { z } from "zod";
import { convert } from "@/lib/formats/convert";
import type { ProvingGround } from "../proving-ground";
import { converted, dbmlSample, once, schemaOf, textSample, type Checks, type Sample } from "../sample";

const COLUMN = z.object({ name: z.string(), tests: z.array(z.unknown()).default([]) });
const FILE = z.object({ models: z.array(z.object({ name: z.string(), columns: z.array(COLUMN) })) });

/** Counted with another YAML parser, and none of the reader's code. */
function countsOf({ files }: Sample) {
  const models = files.flatMap(({ bytes }) => FILE.parse(parse(Buffer.from(bytes).toString())).models);
  const links = models.flatMap(({ columns }) =>
    columns.flatMap(({ tests }) => [...new Set(JSON.stringify(tests).match(/(?<="to":"ref\(')\w+/g))]),
  );
  return { tables: new Set([...models.map(({ name }) => name), ...links]).size, references: links.length };
}

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const dbml = once(() => converted(sample, "dbml"));
  const schema = once(() => schemaOf(sample));
  return {
    async "it is detected, with all its tables and references"() {
      assert.equal((await convert({ ...sample, to: "dbt" })).from, "dbt");
      const { tables, references } = await schema();
      assert.deepEqual({ tables: tables.length, references: references.length }, countsOf(sample));
    },
    "@dbml/core accepts the DBML": async () => new Parser().parse(await dbml(), "dbmlv2"),
    async "dbt -> DBML -> dbt reads back the same"() {
      const written = await converted(dbmlSample(await dbml()), "dbt");
      assert.deepEqual(await schemaOf(textSample("schema.yml", written)), await schema());
    },
    async "the DDL runs on postgres"() {
      await ground.loadDdl(await converted(dbmlSample(await dbml()), "postgres"));
      assert.equal(await ground.countTables(), (await schema()).tables.length);
    },
  };
}
