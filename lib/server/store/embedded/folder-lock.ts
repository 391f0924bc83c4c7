/**
 * The lock is a listening socket, so the system lets go of it however the process ends, and no process id is
 * trusted. Each contender first puts its own socket in the folder and then tries the others', so of two that
 * start at once, at least one sees the other.
 */
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readdir, realpath, rm, symlink } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@/lib/schema/diagnostics";

type Release = () => Promise<void>;

const LOCK_NAME = /^lock-[0-9a-f]{8}$/;

const heldElsewhere = (folder: string) =>
  new InputError(
    "data-folder-in-use",
    `The data folder ${folder} is in use by another Crowfoot. Stop that one, or choose another folder with --data-dir.`,
  );

async function listen(path: string): Promise<Release> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(path).unref(), "listening");
  return async () => void server.close();
}

function isAbandoned(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(false);
    });
    socket.on("error", ({ code }: NodeJS.ErrnoException) =>
      resolve(code === "ECONNREFUSED" || code === "ENOENT" || code === "ENOTSOCK"),
    );
  });
}

/** A socket's path holds about 100 bytes, so a deep folder is reached through a link. */
async function throughShortPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) < 80) return use(folder);
  const parent = await mkdtemp(join(tmpdir(), "cf-"));
  try {
    await symlink(folder, join(parent, "d"));
    return await use(join(parent, "d"));
  } finally {
    await rm(parent, { recursive: true });
  }
}

/** Windows has no sockets in folders, but lets only one process listen on a named pipe. */
async function lockByPipe(folder: string): Promise<Release> {
  const name = createHash("sha256")
    .update(await realpath(folder))
    .digest("hex");
  return listen(`\\\\.\\pipe\\crowfoot-${name}`).catch(() => Promise.reject(heldElsewhere(folder)));
}

export function lockFolder(folder: string): Promise<Release> {
  if (process.platform === "win32") return lockByPipe(folder);
  return throughShortPath(folder, async (path) => {
    const own = `lock-${randomBytes(4).toString("hex")}`;
    const close = await listen(join(path, own));
    const release = () => close().then(() => rm(join(folder, own), { force: true }));
    for (const name of await readdir(folder)) {
      if (name === own || !LOCK_NAME.test(name)) continue;
      if (!(await isAbandoned(join(path, name)))) {
        await release();
        throw heldElsewhere(folder);
      }
      await rm(join(folder, name), { force: true });
    }
    return release;
  });
}
