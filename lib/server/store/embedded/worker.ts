/** PGlite runs its queries and its disk writes synchronously, so it gets a thread of its own. */
import { parentPort, workerData } from "node:worker_threads";
import { openCluster } from "./cluster";

/** `reset` starts a new connection's session, and bytes are messages of Postgres's wire protocol. */
export type DatabaseRequest = Uint8Array | "reset" | "close";

const port = parentPort!;
const database = await openCluster(workerData);

async function answer(request: DatabaseRequest): Promise<Uint8Array> {
  if (request === "close") await database.close();
  else if (request === "reset") await database.exec("ROLLBACK");
  // The reply is a view of a buffer that PGlite uses again, and a view is posted with its whole buffer.
  else return (await database.execProtocolRaw(request)).slice();
  return new Uint8Array();
}

let queue = Promise.resolve();
port.on("message", (request: DatabaseRequest) => {
  queue = queue.then(async () => port.postMessage(await answer(request)));
});
port.postMessage(new Uint8Array());
