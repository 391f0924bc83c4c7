import { Parser } from "@dbml/core";
import { printDbml } from "@/lib/dbml/print/schema";
import { introspect } from "@/lib/engines/introspect";
import { prepareSource } from "@/lib/formats/input/source";
import { MARIADB_LISTING } from "@/test/mariadb-listing";
import { onMariadb } from "@/test/sample-loading";
import type { ProvingGround } from "../proving-ground";
import {
  converted,
  dbmlSample,
  once,
  runsEverywhere,
  sameListing,
  sameModel,
  schemaOf,
  type Checks,
  type Sample,
} from "../sample";
import { fillsOriginal, loadsSampleData } from "../sample-data";

export function checksOf(sample: Sample, ground: ProvingGround): Checks {
  /** The corpus's own query, and the stricter one that the tests use. */
  async function listingOf(url: string): Promise<string[]> {
    const queries = `${ground.catalogQuery("mysql") ?? ""}\n${MARIADB_LISTING}`;
    return (await (await ground.mariadb()).run(url, queries)).split("\n");
  }

  const original = once(async () => {
    const server = await ground.mariadb();
    const { files } = await prepareSource(sample);
    const fresh = await server.createDatabase(files.map(({ text }) => text).join("\nDELIMITER ;\n"));
    // A script that names its database has made its tables there.
    const { name } = await schemaOf(sample);
    const url = name === undefined ? fresh : server.url + encodeURIComponent(name);
    const listing = await listingOf(url);
    if (listing.length < 2) throw new Error("The original makes nothing.");
    return { url, listing };
  });

  async function requireSameSchema(dbml: string): Promise<string> {
    const copy = await (await ground.mariadb()).createDatabase(await converted(dbmlSample(dbml), "mysql"));
    sameListing((await original()).listing, await listingOf(copy));
    return copy;
  }
  const copy = once(async () => requireSameSchema(await converted(sample, "dbml")));

  return {
    "script -> DBML -> DDL is the same schema": copy,
    "live import -> DBML -> DDL is the same schema": async () => {
      const { schema } = await introspect((await original()).url, { policy: { kind: "command-line" } });
      await requireSameSchema(printDbml(schema));
    },
    "sample data loads into the original": async () =>
      fillsOriginal(
        sample.name,
        await schemaOf(sample),
        onMariadb(await ground.mariadb(), (await original()).url),
      ),
    "sample data loads into the DDL's database": async () =>
      loadsSampleData(await schemaOf(sample), "mysql", onMariadb(await ground.mariadb(), await copy())),
    "reading the export gives the same model": () => sameModel(sample),
    "@dbml/core accepts the DBML": async () => new Parser().parse(await converted(sample, "dbml"), "dbmlv2"),
    ...runsEverywhere(sample, ground, "mysql"),
  };
}
