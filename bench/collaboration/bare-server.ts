/** Hocuspocus with nothing added: no access check, no storage. A document's name starts with its number of tables. */
import { Server } from "@hocuspocus/server";
import { addFile, MAIN_FILE } from "@/lib/project/document";
import { benchmarkDbml } from "../schema";

const server = new Server({
  quiet: true,
  async onLoadDocument({ document, documentName }) {
    addFile(document, MAIN_FILE, benchmarkDbml(parseInt(documentName)));
  },
});
// `Server.listen` would listen on every address.
server.httpServer.listen(0, "127.0.0.1", () => process.send!(server.address.port));
