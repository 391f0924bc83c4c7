/** Runs `crowfoot serve` from the production build, on a port and a data folder of its own. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { copyEmptyCluster } from "./empty-cluster";
import { randomPort } from "./ports";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

type Environment = Readonly<Record<string, string>>;

export interface App {
  readonly url: string;
  readonly dataDir: string;
  /** All that the process now running has printed. */
  output(): string;
  /** Sends it a signal that it lives through. */
  signal(signal: NodeJS.Signals): void;
  /** Ends the process, by default with SIGKILL, and gives its exit code. The data stays. */
  kill(signal?: NodeJS.Signals): Promise<number | null>;
  /** Starts it again on the same port and data, killing it first if it runs. */
  restart(): Promise<void>;
  /** Ends it and removes its data. */
  stop(): Promise<void>;
}

/** `ready` tells whether the server came up, or exited instead. */
export function launch(env: Environment) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DATABASE_URL|REDIS_URL|PORT|NODE_ENV|TEST|CROWFOOT_(?!BUILD_DIR).*)$/.test(name),
  );
  const flags = process.execArgv.filter((flag) => flag === "--liftoff-only");
  const child = spawn(process.execPath, [...flags, join(ROOT, "bin/crowfoot.js"), "serve"], {
    env: { ...Object.fromEntries(inherited), ...env } as NodeJS.ProcessEnv,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const endWithTests = () => child.kill("SIGKILL");
  process.once("exit", endWithTests);
  child.once("exit", () => process.off("exit", endWithTests));

  let output = "";
  const ready = new Promise<boolean>((resolve) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        if (output.includes("Projects are kept in")) resolve(true);
      });
    }
    child.once("close", () => resolve(false));
  });
  return { child, ready, output: () => output };
}

async function end(child: ChildProcess, signal: NodeJS.Signals): Promise<number | null> {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal);
    await once(child, "close");
  }
  return child.exitCode;
}

export async function startApp({ env = {} }: { env?: Environment } = {}): Promise<App> {
  const dataDir = env.CROWFOOT_DATA_DIR ?? (await mkdtemp(join(tmpdir(), "crowfoot-")));
  if (!env.DATABASE_URL && !env.CROWFOOT_DATA_DIR) {
    await copyEmptyCluster(join(dataDir, "postgres"));
  }
  let port: number;
  let server: ReturnType<typeof launch>;
  const start = () => (server = launch({ CROWFOOT_DATA_DIR: dataDir, PORT: String(port), ...env })).ready;
  const failure = () => new Error(`Crowfoot did not start:\n${server.output()}`);
  while (true) {
    // Below the ports that the system hands out and those of test databases, so that it stays free during a
    // restart; and above every port that browsers refuse.
    port = randomPort(10_100, 15_000);
    if (await start()) break;
    if (!server!.output().includes("already in use")) throw failure();
  }

  return {
    url: `http://127.0.0.1:${port}`,
    dataDir,
    output: () => server.output(),
    signal: (signal) => void server.child.kill(signal),
    kill: (signal = "SIGKILL") => end(server.child, signal),
    async restart() {
      await end(server.child, "SIGKILL");
      if (!(await start())) throw failure();
    },
    async stop() {
      await end(server.child, "SIGKILL");
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
