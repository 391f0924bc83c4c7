/** PGlite runs its queries and its disk writes synchronously, so it gets a thread of its own. */
import { parentPort, workerData } from "node:worker_threads";
import { openCluster } from "./cluster";
import { answer, type DatabaseRequest } from "./wire";

const port = parentPort!;
const database = await openCluster(workerData);

let queue = Promise.resolve();
port.on("message", (request: DatabaseRequest) => {
  queue = queue.then(async () => port.postMessage(await answer(database, request)));
});
port.postMessage("ready");
