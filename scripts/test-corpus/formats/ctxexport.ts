import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import type { ProvingGround } from "../proving-ground";
import { converted, dbmlSample, once, schemaOf, type Checks, type Sample } from "../sample";

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const dbml = once(() => converted(sample, "dbml"));
  const original = JSON.parse(Buffer.from(sample.files[0]!.bytes).toString()) as Record<
    "entities" | "edges",
    unknown[]
  >;
  /** A primary key's columns come back NOT NULL, which the file may leave unsaid. */
  const meaning = (json: unknown): unknown =>
    JSON.parse(
      JSON.stringify(json, (_, it: { is_pk?: true } | null) => (it?.is_pk ? { ...it, not_null: true } : it)),
    );
  return {
    async "it is detected, with a table for each entity and a reference for each edge"() {
      const { tables, references } = await schemaOf({ ...sample, from: undefined });
      assert.deepEqual([tables.length, references.length], [original.entities.length, original.edges.length]);
    },
    async "ctxexport -> DBML -> ctxexport says the same"() {
      const written = await converted(dbmlSample(await dbml()), "ctxexport");
      assert.deepEqual(meaning(JSON.parse(written)), meaning(original));
    },
    "@dbml/core accepts the DBML": async () => new Parser().parse(await dbml(), "dbmlv2"),
    async "the DDL runs on postgres"() {
      await ground.loadDdl(await converted(dbmlSample(await dbml()), "postgres"));
      assert.equal(await ground.countTables(), original.entities.length);
    },
  };
}
