import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { skippedKind } from "@/lib/engines/postgres/script/skipped";
import { piecesOf } from "@/lib/engines/postgres/script/split";
import { startMariadb, type MariadbServer } from "@/test/mariadb-server";
import { catalogListing, createPglite, resetPglite } from "@/test/pglite";
import { onPglite, type RunScript } from "@/test/sample-loading";
import { servePglite } from "./pglite-server";

const EXTENSION_STATEMENT =
  /^(?:CREATE EXTENSION(?: IF NOT EXISTS)?|COMMENT ON EXTENSION) "?([\w-]+)(?:[^;']|'[^']*')*;/gim;

/** Real engines, for comparing what scripts make. Its PostgreSQL holds one database at a time. */
export class ProvingGround {
  #mariadb: Promise<MariadbServer> | undefined;

  private constructor(
    private readonly db: PGlite,
    private readonly extensions: ReadonlySet<string>,
    private readonly toolsFolder: string,
  ) {}

  static async open(toolsFolder: string): Promise<ProvingGround> {
    const db = await createPglite();
    const { rows } = await db.query<{ name: string }>("SELECT name FROM pg_available_extensions");
    return new ProvingGround(db, new Set(rows.map(({ name }) => name)), toolsFolder);
  }

  /** The query that lists an engine's catalog, if the corpus comes with one. */
  catalogQuery(engine: string): string | undefined {
    const path = join(this.toolsFolder, `${engine}-catalog.sql`);
    return existsSync(path) ? readFileSync(path, "utf8") : undefined;
  }

  /** It starts when it is first asked for. */
  mariadb(): Promise<MariadbServer> {
    return (this.#mariadb ??= startMariadb());
  }

  /** Extensions that PGlite lacks, such as Supabase's own, are left out of the original and of the DDL alike. */
  #runnable(sql: string): string {
    return sql.replace(EXTENSION_STATEMENT, (statement, name: string) =>
      this.extensions.has(name) ? statement : "",
    );
  }

  async #startWith(stubs: string): Promise<void> {
    await resetPglite(this.db);
    if (stubs) await this.db.exec(stubs);
  }

  /** Runs DDL on an empty database, all of it at once. Throws if any of it fails. */
  async loadDdl(sql: string, stubs = ""): Promise<void> {
    await this.#startWith(stubs);
    await this.db.exec(this.#runnable(sql));
  }

  /** Runs a script as psql does, but without its rows and privileges. Returns the errors that it went past. */
  async loadScript(script: string, stubs = ""): Promise<string[]> {
    await this.#startWith(stubs);
    const text = this.#runnable(script);
    const errors: string[] = [];
    for (const { kind, start, end } of piecesOf(text)) {
      if (kind !== "statement" || skippedKind(text, start, end)) continue;
      const sql = text.slice(start, end);
      // The text is already decoded, and PGlite does not survive a change of encoding.
      if (!/^set\s+(?:client_encoding|names)\b/i.test(sql))
        await this.db.exec(sql).catch((error: Error) => errors.push(error.message));
    }
    return errors;
  }

  /** Without a query of the corpus's, the stricter one of test/pglite.ts is used. */
  listing(): Promise<string[]> {
    return catalogListing(this.db, this.catalogQuery("postgres"));
  }

  /** Runs a script on the database as it is. */
  get run(): RunScript {
    return onPglite(this.db);
  }

  async countTables(): Promise<number> {
    const own = "SELECT FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')";
    return (await this.db.query(own)).rows.length;
  }

  /** Serves the database on a loopback port for as long as `use` takes. */
  async overConnection<Result>(use: (url: string) => Promise<Result>): Promise<Result> {
    await this.db.exec("DISCARD ALL");
    const server = await servePglite(this.db);
    try {
      return await use(server.url);
    } finally {
      await server.stop();
    }
  }

  async close(): Promise<void> {
    await (await this.#mariadb)?.stop();
    await this.db.close();
  }
}
