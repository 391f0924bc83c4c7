import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readDbml } from "@/lib/dbml/read";
import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import { startPostgres } from "@/test/postgres-server";
import { median, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const TABLES = 1000;
const ROUNDS = 3;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const DBML_CORE = `
  const text = require("node:fs").readFileSync(process.argv[1], "utf8");
  process.stdout.write(require("@dbml/core").importer.import(text, "postgres"));`;

/** What a real server's `pg_dump` makes of the benchmark schema. */
async function dumpOfBenchmark(): Promise<string> {
  const { sql } = await writePostgresDdl(
    readDbml([{ name: "main.dbml", text: benchmarkDbml(TABLES) }]).schema,
  );
  const server = await startPostgres({ settings: { max_locks_per_transaction: "1024" } });
  try {
    return await server.dump(await server.createDatabase(sql));
  } finally {
    await server.stop();
  }
}

/** From the start of the process to its end, in milliseconds. */
function timeImport(nodeArguments: readonly string[]): number {
  const start = performance.now();
  const dbml = execFileSync(process.execPath, nodeArguments, {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: "pipe",
  });
  const milliseconds = performance.now() - start;
  assert.equal(dbml.match(/^Table /gm)?.length, TABLES);
  return milliseconds;
}

export async function run(): Promise<void> {
  execFileSync("npm", ["run", "build:cli"], { cwd: ROOT, stdio: "pipe" });
  const dump = await dumpOfBenchmark();
  const folder = mkdtempSync(join(tmpdir(), "crowfoot-bench-"));
  try {
    const [whole, plain] = [join(folder, "dump.sql"), join(folder, "plain.sql")];
    writeFileSync(whole, dump);
    // @dbml/core is spared psql's \restrict lines, which are not SQL.
    writeFileSync(plain, dump.replace(/^\\.*/gm, ""));
    const rounds = Array.from({ length: ROUNDS }, () => ({
      theirs: timeImport(["-e", DBML_CORE, plain]),
      ours: timeImport(["bin/crowfoot.js", "convert", whole, "--to", "dbml"]),
    }));
    const theirs = median(rounds.map((round) => round.theirs));
    const ours = median(rounds.map((round) => round.ours));
    reportFigure("pg_dump of 1,000 tables", dump.length / 1e6, "MB");
    reportFigure("@dbml/core: import, as a whole process", theirs, "ms");
    reportFigure("crowfoot convert --to dbml, as a whole process", ours, "ms");
    reportRatio("The import is faster by", theirs / ours, { atLeast: 5 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
