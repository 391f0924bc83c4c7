/** Next.js reloads the pages and routes by itself. A change to the server's own code restarts it. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { installWhenStale } from "./setup/install.js";
import { stopWithParent } from "./setup/parent.js";
import { ROOT } from "./setup/run.js";
import { cliBundle, generate } from "./setup/steps.js";

process.env.CROWFOOT_BUILD_DIR ||= ".next-dev";
stopWithParent();
installWhenStale();
await generate();

let server;

async function stopServer() {
  if (!server || server.exitCode !== null || server.signalCode !== null) return;
  server.kill("SIGTERM");
  await once(server, "exit");
}

async function restartServer({ errors }) {
  if (errors.length > 0) return;
  await stopServer();
  server = spawn(
    process.execPath,
    ["--enable-source-maps", "bin/crowfoot.js", "serve", ...process.argv.slice(2)],
    {
      cwd: ROOT,
      stdio: "inherit",
      env: { ...process.env, CROWFOOT_DEV: "1" },
    },
  );
}

const esbuild = await import("esbuild");
const bundle = await esbuild.context({
  ...cliBundle(),
  sourcemap: true,
  plugins: [{ name: "restart", setup: (build) => build.onEnd(restartServer) }],
});
await bundle.watch();

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, async () => {
    await bundle.dispose();
    await stopServer();
    process.exit();
  });
}
