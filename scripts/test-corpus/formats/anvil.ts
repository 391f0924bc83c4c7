import assert from "node:assert/strict";
import { Parser } from "@dbml/core";
import { dataChecksOf } from "../anvil-data";
import type { ProvingGround } from "../proving-ground";
import { converted, dbmlSample, once, schemaOf, textSample, type Checks, type Sample } from "../sample";

interface Model {
  readonly tables: readonly { readonly columns: readonly { readonly references?: string }[] }[];
}

function checksOfModel(sample: Sample, ground: ProvingGround): Checks {
  const { tables } = JSON.parse(Buffer.from(sample.files[0]!.bytes).toString()) as Model;
  const references = tables.flatMap(({ columns }) => columns.filter((it) => it.references?.startsWith(">")));
  const dbml = once(() => converted(sample, "dbml"));
  return {
    async "has its tables and references"() {
      const schema = await schemaOf(sample);
      assert.deepEqual([schema.tables.length, schema.references.length], [tables.length, references.length]);
    },
    "@dbml/core accepts the DBML": async () => new Parser().parse(await dbml(), "dbmlv2"),
    async "comes back the same through DBML"() {
      const written = await converted(dbmlSample(await dbml()), "anvil");
      assert.deepEqual(await schemaOf(textSample("model.json", written)), await schemaOf(sample));
    },
    async "the DDL runs on postgres"() {
      await ground.loadDdl(await converted(dbmlSample(await dbml()), "postgres"));
      assert.equal(await ground.countTables(), tables.length);
    },
  };
}

/** Each JSON file is a model of its own, and each TSV file is a table's rows. */
export function checksOf({ files }: Sample, ground: ProvingGround): Checks {
  const ofFiles: Checks = Object.fromEntries(
    files.flatMap((file) => {
      const sample = { name: file.name, files: [file] };
      const checks = file.name.endsWith(".json")
        ? checksOfModel(sample, ground)
        : { "is told to be data": () => assert.rejects(schemaOf(sample), /looks like rows of data/) };
      return Object.entries(checks).map(([name, check]) => [`${file.name}: ${name}`, check]);
    }),
  );
  return { ...ofFiles, ...dataChecksOf(files) };
}
