/** Whether the server gives back what open projects took. */
import { setTimeout as sleep } from "node:timers/promises";
import { type App, startApp } from "@/test/app-server";
import { Visitor } from "@/test/server/visitor";
import { BUSY_TABLES, Crowd, OTHER_PROJECTS } from "../collaboration/crowd";
import { makeProjects } from "../collaboration/projects";
import { reportFigure, reportRatio } from "../report";
import { benchmarkDbml } from "../schema";

const CYCLES = 3;
const TABLES = 200;
/** Hocuspocus keeps a document for two seconds after a change. */
const UNLOAD_MS = 4000;

const PROBE = `process.on("SIGUSR2", () => {
  gc(); gc();
  const { heapUsed, external } = process.memoryUsage();
  console.log("memory", heapUsed + external);
})`;

/** The main thread's heap and buffers after a full collection, in megabytes. */
async function weigh(app: App): Promise<number> {
  const known = app.output().length;
  app.signal("SIGUSR2");
  while (true) {
    const bytes = /^memory (\d+)\n/m.exec(app.output().slice(known))?.[1];
    if (bytes) return Number(bytes) / 2 ** 20;
    await sleep(50);
  }
}

export async function run(): Promise<void> {
  const NODE_OPTIONS = `--expose-gc --import=data:text/javascript,${encodeURIComponent(PROBE)}`;
  const app = await startApp({ env: { NODE_OPTIONS } });
  try {
    const owner = new Visitor(app.url);
    // Other projects each time, so that what is kept for a project, and not for a socket, would add up too.
    const cycle = async () => {
      const [busy] = await makeProjects(owner, 1, benchmarkDbml(BUSY_TABLES));
      const crowd = await Crowd.gather(
        busy!,
        await makeProjects(owner, OTHER_PROJECTS, benchmarkDbml(TABLES)),
      );
      await crowd.type(AbortSignal.timeout(5000));
      const open = await weigh(app);
      await crowd.leave();
      await sleep(UNLOAD_MS);
      return { open, closed: await weigh(app) };
    };
    // The first also loads and compiles code.
    const before = (await cycle()).closed;
    let last = { open: 0, closed: 0 };
    for (let done = 0; done < CYCLES; done++) last = await cycle();
    reportFigure("server memory, before", before, "MB");
    reportFigure("with 201 projects and 250 people", last.open, "MB");
    reportFigure(`after ${CYCLES} such crowds have left`, last.closed, "MB");
    reportRatio("after, to before", last.closed / before, { atMost: 1.1 });
  } finally {
    await app.stop();
  }
}
