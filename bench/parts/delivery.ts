/** How soon an edit reaches the others, in a crowd. */
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { readDbml } from "@/lib/dbml/read";
import { writePostgresDdl } from "@/lib/engines/postgres/ddl/write";
import { startApp } from "@/test/app-server";
import { startPostgres } from "@/test/postgres-server";
import { Visitor } from "@/test/server/visitor";
import { BUSY_TABLES, Crowd, OTHER_PROJECTS, OTHER_TABLES } from "../collaboration/crowd";
import { makeProjects } from "../collaboration/projects";
import { median, percentile, reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const ROUNDS = 3;
const SECONDS = 10;
const IMPORTED_TABLES = 5000;

/** As from the dashboard: a script is converted, and becomes a project. One follows another until `signal`. */
async function keepImporting(owner: Visitor, sql: Buffer<ArrayBuffer>, signal: AbortSignal): Promise<void> {
  do {
    const reply = await owner.call("POST", "convert?to=dbml", { body: sql });
    assert.equal(reply.status, 200);
    await owner.createProject(await reply.text());
  } while (!signal.aborted);
}

async function compare(label: string, env: Record<string, string>, bare: Crowd, sql: Buffer<ArrayBuffer>) {
  const app = await startApp({ env });
  try {
    const owner = new Visitor(app.url);
    const [busy] = await makeProjects(owner, 1, benchmarkDbml(BUSY_TABLES));
    const crowd = await Crowd.gather(
      busy!,
      await makeProjects(owner, OTHER_PROJECTS, benchmarkDbml(OTHER_TABLES)),
    );
    for (const each of [bare, crowd]) await each.type(SECONDS / 2);
    const rounds: Record<"bare" | "ours" | "saved" | "importing", number>[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [theirs, ours] = [await bare.type(SECONDS), await crowd.type(SECONDS)];
      const done = new AbortController();
      const [importing] = await Promise.all([
        crowd.type(SECONDS).finally(() => done.abort()),
        keepImporting(owner, sql, done.signal),
      ]);
      const p95 = (samples: number[]) => percentile(samples, 0.95);
      rounds.push({
        bare: p95(theirs.delays),
        ours: p95(ours.delays),
        saved: p95(ours.saves),
        importing: p95(importing.delays),
      });
    }
    await crowd.leave();
    const usual = (figure: keyof (typeof rounds)[number]) => median(rounds.map((round) => round[figure]));
    console.log(`  ${label}`);
    reportFigure("bare Hocuspocus: delivery, p95", usual("bare"), "ms");
    reportFigure("Crowfoot: delivery, p95", usual("ours"), "ms");
    reportFigure("the same while imports run", usual("importing"), "ms");
    reportFigure("until an edit is saved, p95", usual("saved"), "ms");
    reportRatio("delivery, to bare Hocuspocus", usual("ours") / usual("bare"), { atMost: 3 });
    reportRatio("while imports run, to without", usual("importing") / usual("ours"), { atMost: 2 });
  } finally {
    await app.stop();
  }
}

export async function run(): Promise<void> {
  const { schema } = readDbml([{ name: "main.dbml", text: benchmarkDbml(IMPORTED_TABLES) }]);
  const sql = Buffer.from((await writePostgresDdl(schema)).sql);
  const server = fork(new URL("../collaboration/bare-server.ts", import.meta.url));
  const postgres = await startPostgres({ settings: { fsync: "on" } });
  try {
    const [port] = await once(server, "message");
    const place = (projectId: string) => ({ origin: `http://127.0.0.1:${port}`, cookie: "", projectId });
    const others = Array.from({ length: OTHER_PROJECTS }, (_, at) => place(`${OTHER_TABLES}-${at}`));
    const bare = await Crowd.gather(place(`${BUSY_TABLES}`), others);
    await compare("on the embedded database", {}, bare, sql);
    await compare("on a Postgres server", { DATABASE_URL: postgres.url }, bare, sql);
    await bare.leave();
  } finally {
    server.kill("SIGKILL");
    await postgres.stop();
  }
}
