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
const SECONDS = 8;
const IMPORTED_TABLES = 15_000;

/** The two requests of an import from the dashboard. They are ready made, so as not to hold up the crowd's process. */
type Import = Record<"script" | "project", Buffer<ArrayBuffer>>;

/** The crowd types from the import's first byte to its end. Gives the times of delivery. */
async function typeDuringImport(
  crowd: Crowd,
  owner: Visitor,
  { script, project }: Import,
): Promise<number[]> {
  const done = new AbortController();
  const importing = async () => {
    const converted = await owner.call("POST", "convert?to=dbml", { body: script });
    await converted.body!.pipeTo(new WritableStream());
    const created = await owner.call("POST", "projects", { body: project });
    assert.deepEqual([converted.status, created.status], [200, 201]);
  };
  const [{ delays }] = await Promise.all([crowd.type(done.signal), importing().finally(() => done.abort())]);
  return delays;
}

const seconds = (count: number) => AbortSignal.timeout(count * 1000);

async function compare(label: string, env: Record<string, string>, bare: Crowd, large: Import) {
  const app = await startApp({ env });
  try {
    const owner = new Visitor(app.url);
    const [busy] = await makeProjects(owner, 1, benchmarkDbml(BUSY_TABLES));
    const crowd = await Crowd.gather(
      busy!,
      await makeProjects(owner, OTHER_PROJECTS, benchmarkDbml(OTHER_TABLES)),
    );
    for (const each of [bare, crowd]) await each.type(seconds(3));
    const rounds: Record<"bare" | "ours" | "saved" | "importing", number>[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [theirs, ours] = [await bare.type(seconds(SECONDS)), await crowd.type(seconds(SECONDS))];
      const importing = await typeDuringImport(crowd, owner, large);
      const p95 = (samples: number[]) => percentile(samples, 0.95);
      rounds.push({
        bare: p95(theirs.delays),
        ours: p95(ours.delays),
        saved: p95(ours.saves),
        importing: p95(importing),
      });
    }
    await crowd.leave();
    const usual = (figure: keyof (typeof rounds)[number]) => median(rounds.map((round) => round[figure]));
    console.log(`  ${label}`);
    reportFigure("bare Hocuspocus: delivery, p95", usual("bare"), "ms");
    reportFigure("Crowfoot: delivery, p95", usual("ours"), "ms");
    reportFigure("the same while an import runs", usual("importing"), "ms");
    reportFigure("until an edit is saved, p95", usual("saved"), "ms");
    reportRatio("delivery, to bare Hocuspocus", usual("ours") / usual("bare"), { atMost: 3 });
    reportRatio("while an import runs, to without", usual("importing") / usual("ours"), { atMost: 2 });
  } finally {
    await app.stop();
  }
}

export async function run(): Promise<void> {
  const dbml = benchmarkDbml(IMPORTED_TABLES);
  const { sql } = await writePostgresDdl(readDbml([{ name: "main.dbml", text: dbml }]).schema);
  const large = { script: Buffer.from(sql), project: Buffer.from(JSON.stringify({ dbml })) };
  const server = fork(new URL("../collaboration/bare-server.ts", import.meta.url));
  const postgres = await startPostgres({ settings: { fsync: "on" } });
  try {
    const [port] = await once(server, "message");
    const place = (projectId: string) => ({ origin: `http://127.0.0.1:${port}`, cookie: "", projectId });
    const others = Array.from({ length: OTHER_PROJECTS }, (_, at) => place(`${OTHER_TABLES}-${at}`));
    const bare = await Crowd.gather(place(`${BUSY_TABLES}`), others);
    await compare("on the embedded database", {}, bare, large);
    await compare("on a Postgres server", { DATABASE_URL: postgres.url }, bare, large);
    await bare.leave();
  } finally {
    server.kill("SIGKILL");
    await postgres.stop();
  }
}
