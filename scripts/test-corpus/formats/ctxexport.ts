import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import type { Field } from "@/lib/formats/ctxexport/contract";
import type { ProvingGround } from "../proving-ground";
import { converted, dbmlSample, once, schemaOf, type Checks, type Sample } from "../sample";

/** A primary key is NOT NULL, and a constant has its column's type, whether or not the file says so. */
function settled(_: string, field: Field | null): unknown {
  if (!field?.is_pk && !field?.default) return field;
  return {
    ...field,
    not_null: field.is_pk ?? field.not_null,
    default: field.default?.replace(`'::${field.type}`, "'"),
  };
}

const meaning = (json: unknown): unknown => JSON.parse(JSON.stringify(json, settled));

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const dbml = once(() => converted(sample, "dbml"));
  const original = JSON.parse(Buffer.from(sample.files[0]!.bytes).toString()) as Record<
    "entities" | "edges",
    unknown[]
  >;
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
