/**
 * The lock is a listening socket, so the system lets go of it however the process ends, and no process id is
 * trusted. Each contender first puts its own socket in the folder and then tries the others', so of two that
 * start at once, at least one sees the other.
 */
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmod, mkdtemp, readdir, realpath, rm, symlink } from "node:fs/promises";
import { connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@/lib/schema/diagnostics";

type Release = () => Promise<void>;
type Welcome = (socket: Socket) => void;

const turnAway: Welcome = (socket) => socket.destroy();

const LOCK_NAME = /^lock-[0-9a-f]{8}$/;

const heldElsewhere = (folder: string) =>
  new InputError(
    "data-folder-in-use",
    `The data folder ${folder} is in use by another Crowfoot. Stop that one, or choose another folder with --data-dir.`,
  );

async function listen(path: string, welcome: Welcome): Promise<Release> {
  let isPrivate = false;
  const server = createServer((socket) => (isPrivate ? welcome : turnAway)(socket));
  await once(server.listen(path).unref(), "listening");
  // Connecting takes leave to write, which Windows gives only to a pipe's owner and to administrators.
  isPrivate =
    process.platform === "win32" ||
    (await chmod(path, 0o600).then(
      () => true,
      () => false,
    ));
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
async function pipeOf(folder: string): Promise<string> {
  const name = createHash("sha256")
    .update(await realpath(folder))
    .digest("hex");
  return `\\\\.\\pipe\\crowfoot-${name}`;
}

/** `welcome` gets the connections that the folder's owner makes with {@link reachHolder}. */
export async function lockFolder(folder: string, welcome = turnAway): Promise<Release> {
  if (process.platform === "win32") {
    return listen(await pipeOf(folder), welcome).catch(() => Promise.reject(heldElsewhere(folder)));
  }
  return throughShortPath(folder, async (path) => {
    const own = `lock-${randomBytes(4).toString("hex")}`;
    const close = await listen(join(path, own), welcome);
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

function reach(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  return once(socket, "connect").then(
    () => socket,
    () => undefined,
  );
}

/** A connection to the process that holds the folder, if there is one and this user may reach it. */
export async function reachHolder(folder: string): Promise<Socket | undefined> {
  if (process.platform === "win32") return reach(await pipeOf(folder));
  return throughShortPath(folder, async (path) => {
    for (const name of await readdir(folder)) {
      const socket = LOCK_NAME.test(name) && (await reach(join(path, name)));
      if (socket) return socket;
    }
    return undefined;
  });
}
