import { Parser } from "@dbml/core";
import { printDbml } from "@/lib/dbml/print/schema";
import { introspect } from "@/lib/engines/introspect";
import { prepareSource } from "@/lib/formats/input/source";
import { validatePrisma } from "@/test/prisma-validate";
import type { ProvingGround } from "../proving-ground";
import {
  converted,
  dbmlSample,
  once,
  runsEverywhere,
  sameListing,
  schemaOf,
  type Sample,
  WITH_INFERRED,
} from "../sample";
import { fillsOriginal, loadsSampleData } from "../sample-data";

const SUPABASE_ROLES = "CREATE ROLE anon; CREATE ROLE authenticated; CREATE ROLE service_role;";
const SUPABASE_OBJECTS = `
  CREATE SCHEMA auth; CREATE SCHEMA extensions; CREATE SCHEMA graphql; CREATE SCHEMA vault;
  CREATE TABLE auth.users (id uuid PRIMARY KEY, email text, raw_user_meta_data jsonb);
  CREATE FUNCTION auth.uid() RETURNS uuid LANGUAGE sql STABLE AS 'SELECT NULL::uuid';
  CREATE FUNCTION auth.role() RETURNS text LANGUAGE sql STABLE AS 'SELECT NULL::text';
  CREATE FUNCTION auth.jwt() RETURNS jsonb LANGUAGE sql STABLE AS 'SELECT NULL::jsonb';
  CREATE SCHEMA storage;
  CREATE TABLE storage.objects (id uuid PRIMARY KEY, bucket_id text, name text, owner uuid, owner_id text);
  CREATE FUNCTION storage.foldername(text) RETURNS text[] LANGUAGE sql AS 'SELECT NULL::text[]';
  CREATE FUNCTION storage.filename(text) RETURNS text LANGUAGE sql AS 'SELECT NULL::text';
  CREATE EXTENSION "uuid-ossp" SCHEMA extensions;
  CREATE PUBLICATION supabase_realtime;
  SET search_path = public, extensions;`;

function parseWithOracle(dbml: string): void {
  try {
    new Parser().parse(dbml, "dbmlv2");
  } catch (error) {
    // It throws a list of diagnostics, which is no Error.
    throw new Error(JSON.stringify(error), { cause: error });
  }
}

export function checksOf(sample: Sample, ground: ProvingGround) {
  const original = once(async () => {
    const { text } = (await prepareSource({ ...sample, from: "postgres" })).files[0]!;
    const isSupabase = /\bsupabase|\bauth"?\."?(?:uid|users)\b/.test(text);
    const [roles, stubs] = isSupabase ? [SUPABASE_ROLES, SUPABASE_ROLES + SUPABASE_OBJECTS] : ["", ""];
    const errors = await ground.loadScript(text, stubs);
    const listing = await ground.listing();
    if (listing.length === 0) throw new Error(`The original makes nothing: ${errors[0]}`);
    return { roles, stubs, errors, listing };
  });
  const scriptDbml = once(() => converted(sample, "dbml"));
  const liveDbml = once(async () => {
    await original();
    const { schema } = await ground.overConnection((url) =>
      introspect(url, { policy: { kind: "command-line" } }),
    );
    return printDbml(schema);
  });

  async function requireSameSchema(dbml: string, stubs: string) {
    const { listing, errors } = await original();
    await ground.loadDdl(await converted(dbmlSample(dbml), "postgres"), stubs);
    const notes = errors.slice(0, 3).map((error) => `the original itself fails: ${error}`);
    sameListing(listing, await ground.listing(), notes);
  }

  // The checks on the original come first, while the ground still holds it.
  return {
    "sample data loads into the original": async () => {
      await liveDbml();
      await fillsOriginal(sample.name, await schemaOf(sample), ground.run);
    },
    // The live database holds the stubs' objects, and so its DDL makes them too.
    "live -> DBML -> DDL is the same schema": async () =>
      requireSameSchema(await liveDbml(), (await original()).roles),
    "script -> DBML -> DDL is the same schema": async () =>
      requireSameSchema(await scriptDbml(), (await original()).stubs),
    "sample data loads into the DDL's database": async () =>
      loadsSampleData(await schemaOf(sample), "postgres", ground.run),
    "the DDL runs with inferred references": async () =>
      ground.loadDdl(await converted(sample, "postgres", WITH_INFERRED), (await original()).stubs),
    ...runsEverywhere(sample, ground, "postgres"),
    "@dbml/core accepts the script's DBML": async () => parseWithOracle(await scriptDbml()),
    "@dbml/core accepts the live DBML": async () => parseWithOracle(await liveDbml()),
    "the Prisma schema validates": async () => validatePrisma(await converted(sample, "prisma")),
  };
}
