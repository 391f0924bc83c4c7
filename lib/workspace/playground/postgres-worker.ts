import { expose } from "comlink";
import { PGLITE_PATH } from "@/lib/project/pglite-files";
import { Session } from "./session";

const fileUrl = (name: string) => new URL(PGLITE_PATH + name, location.origin);

expose(
  new Session({
    library: () =>
      import(/* turbopackIgnore: true */ fileUrl("index.js").href).catch(() => {
        throw new Error("PostgreSQL could not be loaded. Check the connection.");
      }),
    archive: (name) => fileUrl(`${name}.tar.gz`),
    report: (progress) => postMessage({ progress }),
  }),
);
