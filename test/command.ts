import { spawn } from "node:child_process";
import { once } from "node:events";
import { buffer, text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const PROGRAM = fileURLToPath(new URL("../bin/crowfoot.js", import.meta.url));

/** Runs `crowfoot` from the production build, with none of this process's settings. */
export async function crowfoot(
  args: readonly string[],
  { env = {}, stdin }: { env?: Readonly<Record<string, string>>; stdin?: Uint8Array } = {},
) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DATABASE_URL|REDIS_URL|CROWFOOT_(?!BUILD_DIR).*)$/.test(name),
  );
  const child = spawn(process.execPath, [PROGRAM, ...args], {
    env: { ...Object.fromEntries(inherited), ...env } as NodeJS.ProcessEnv,
  });
  // A command that refuses its input does not read all of it.
  child.stdin.on("error", () => {}).end(stdin);
  const [stdout, stderr] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { status: child.exitCode, stdout, stderr };
}
