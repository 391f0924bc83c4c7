/** The work that is done beside Postgres, in its worker. */
import type * as Pglite from "@electric-sql/pglite";
import { piecesOf } from "@/lib/engines/postgres/script/split";
import { quoteLiteral } from "@/lib/engines/postgres/quote";
import type { Diagnostic } from "@/lib/schema/diagnostics";
import type { Schema } from "@/lib/schema/model";
import { readCatalog, type Catalog } from "./catalog";
import { Database, type Answer, type TransactionState } from "./database";
import type { Filling } from "./fill";
import { firstQuery } from "./first-query";
import { extensionsOf, runScript, statementsOf, type Rejection } from "./script";

export interface Progress {
  readonly stage: "starting" | "tables" | "rows";
  readonly share?: number;
}

/** All that it takes to start the same database again. */
export interface Snapshot {
  readonly image: Blob;
  readonly extensions: readonly string[];
  readonly catalog: Catalog;
}

export interface BuildRequest {
  readonly schema: Schema;
  /** Without it, the schema's DDL is written as the export does. */
  readonly script?: string;
  readonly filling?: Filling;
  /** The image of an empty database, which spares making one. */
  readonly blank?: Blob;
}

export interface Build {
  /** Such as `19.1`. */
  readonly version: string;
  readonly statementCount: number;
  readonly rejections: readonly Rejection[];
  /** Of sample rows. */
  readonly refusals: readonly Rejection[];
  /** What the DDL leaves out, and the tables that are short of rows. */
  readonly diagnostics: readonly Diagnostic[];
  readonly firstQuery: string;
  readonly blank: Blob;
}

export interface StatementResult extends Answer {
  /** Where the statement is in the text that was run. */
  readonly start: number;
  readonly end: number;
}

export interface Run {
  /** They end with the first that fails. */
  readonly results: readonly StatementResult[];
  readonly statementCount: number;
  readonly transaction: TransactionState;
}

export interface Host {
  library(): Promise<typeof Pglite>;
  /** Where an extension's archive is. */
  archive(name: string): URL;
  report(progress: Progress): void;
}

/** Beyond these, only the last statement's rows are kept. */
const MAX_GRIDS = 20;
const NO_ANSWER = { tag: "", rows: [], rowCount: 0, notices: [], milliseconds: 0 };
/** It moves on with every transaction that writes. */
const WRITES = "SELECT pg_catalog.pg_current_snapshot()";

function refusalOf(sql: string): string | undefined {
  if (sql.startsWith("\\")) return "Commands that start with a backslash are psql's. Only SQL runs here.";
  if (/^copy\b/i.test(sql) && /\bfrom\s+stdin\b/i.test(sql))
    return "COPY FROM STDIN has nothing to read from here. Use INSERT.";
  return sql.includes("\0") ? "SQL cannot hold a NUL character. Remove it." : undefined;
}

export class Session {
  #database!: Database;
  #extensions: readonly string[] = [];
  #catalog!: Catalog;
  #savedWrites?: string;
  #mayHaveCommitted = false;

  constructor(private readonly host: Host) {}

  async #open(extensions: readonly string[], image?: Blob) {
    const library = await this.host.library();
    const pglite = await library.PGlite.create({
      extensions: Object.fromEntries(extensions.map((name) => [name, this.host.archive(name)])),
      loadDataDir: image,
      // Old log segments would only make each image larger.
      startParams: [...library.PGlite.defaultStartParams, "-c", "wal_recycle=off"],
    });
    this.#extensions = extensions;
    this.#savedWrites = undefined;
    this.#database = new Database(pglite, library);
  }

  #reporter(stage: Progress["stage"]) {
    let last = -1;
    return (share: number) => {
      if (share - last >= 0.01) this.host.report({ stage, share: (last = share) });
    };
  }

  async build({ schema, script, filling, blank }: BuildRequest): Promise<Build> {
    this.host.report({ stage: "starting" });
    const ddl =
      script === undefined
        ? await (await import("@/lib/engines/postgres/ddl/write")).writePostgresDdl(schema)
        : { sql: script, diagnostics: [] };
    const statements = statementsOf(ddl.sql);
    await this.#open(extensionsOf(statements), blank);
    const database = this.#database;
    blank ??= await database.image();
    const rejections = await runScript(database, statements, schema, this.#reporter("tables"));
    await database.execute("RESET check_function_bodies");
    if (filling) this.host.report({ stage: "rows", share: 0 });
    const filled =
      filling && (await (await import("./fill")).fill(database, schema, filling, this.#reporter("rows")));
    return {
      version: (await database.rows("SHOW server_version"))[0]![0]!.split(" ")[0]!,
      statementCount: statements.length,
      rejections,
      refusals: filled?.refusals ?? [],
      diagnostics: [...ddl.diagnostics, ...(filled?.diagnostics ?? [])].filter(
        (it) => it.severity !== "info",
      ),
      firstQuery: filling ? await firstQuery(database, (await readCatalog(database)).relations) : "",
      blank,
    };
  }

  async restore({ image, extensions, catalog }: Snapshot): Promise<void> {
    await this.#open(extensions, image);
    this.#catalog = catalog;
    await this.#database.rows(`SELECT set_config('search_path', ${quoteLiteral(catalog.searchPath)}, false)`);
    this.#savedWrites = (await this.#database.rows(WRITES))[0]![0]!;
  }

  /** Runs each statement by itself, as psql does, so those before an error stay done. */
  async run(text: string): Promise<Run> {
    const pieces = [...piecesOf(text)];
    const results: StatementResult[] = [];
    let grids = 0;
    this.#mayHaveCommitted = false;
    for (const [at, { start, end }] of pieces.entries()) {
      const sql = text.slice(start, end);
      const message = refusalOf(sql);
      const maxRows = grids < MAX_GRIDS || at === pieces.length - 1 ? undefined : 0;
      const answer: Answer = message
        ? { ...NO_ANSWER, error: { message } }
        : await this.#database.execute(sql, maxRows);
      results.push({ ...answer, start, end });
      this.#mayHaveCommitted ||= this.#database.transaction === "none";
      if (answer.columns) grids++;
      if (answer.error) break;
    }
    return { results, statementCount: pieces.length, transaction: this.#database.transaction };
  }

  /** Of what is committed. Gives nothing if that is what it was at the last one. */
  async snapshot(): Promise<Snapshot | undefined> {
    const database = this.#database;
    if (database.transaction === "none") {
      const writes = (await database.rows(WRITES))[0]![0]!;
      if (writes === this.#savedWrites) return undefined;
      this.#savedWrites = writes;
      this.#catalog = await readCatalog(database);
    }
    // A query of Crowfoot's own would be part of the person's transaction, so it cannot ask.
    else if (!this.#mayHaveCommitted) return undefined;
    this.#mayHaveCommitted = false;
    return { image: await database.image(), extensions: this.#extensions, catalog: this.#catalog };
  }
}
