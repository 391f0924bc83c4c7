import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Parser } from "@dbml/core";
import { prepareSource } from "@/lib/formats/input/source";
import { onSqlite } from "@/test/sample-loading";
import { sqliteListing } from "@/test/sqlite-listing";
import type { ProvingGround } from "../proving-ground";
import {
  converted,
  dbmlSample,
  once,
  runsEverywhere,
  sameListing,
  schemaOf,
  type Checks,
  type Sample,
} from "../sample";
import { fillsOriginal, loadsSampleData } from "../sample-data";

/** Runs the sample on real SQLite, and gives its listing and the file that it makes. */
async function load(sample: Sample): Promise<{ listing: string[]; database: Sample }> {
  const { files } = await prepareSource(sample);
  const folder = mkdtempSync(join(tmpdir(), "crowfoot-"));
  try {
    const [name, path] = ["sample.db", join(folder, "sample.db")];
    const script = ["PRAGMA synchronous = OFF", ...files.map(({ text }) => text)].join("\n;\n");
    const listing = sqliteListing(script, path);
    return { listing, database: { name, files: [{ name, bytes: readFileSync(path) }] } };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  const original = once(() => load(sample));
  async function requireSameSchema(source: Sample): Promise<void> {
    const ddl = await converted(dbmlSample(await converted(source, "dbml")), "sqlite");
    sameListing((await original()).listing, sqliteListing(ddl));
  }
  return {
    "script -> DBML -> DDL is the same schema": () => requireSameSchema(sample),
    "database file -> DBML -> DDL is the same schema": async () =>
      requireSameSchema((await original()).database),
    async "sample data loads into the original"() {
      const { files } = await prepareSource(sample);
      await fillsOriginal(
        sample.name,
        await schemaOf(sample),
        onSqlite(files.map(({ text }) => text).join("\n;\n")),
      );
    },
    "sample data loads into the DDL's database": async () =>
      loadsSampleData(await schemaOf(sample), "sqlite", onSqlite(await converted(sample, "sqlite"))),
    "@dbml/core accepts the DBML": async () => new Parser().parse(await converted(sample, "dbml"), "dbmlv2"),
    ...runsEverywhere(sample, ground, "sqlite"),
  };
}
