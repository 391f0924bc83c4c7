import * as Y from "yjs";
import { addFile, MAIN_FILE } from "@/lib/project/document";
import { AnalysisSession } from "@/lib/workspace/analysis/session";
import { RoutingSession } from "@/lib/workspace/arrangement/routing-session";
import { TYPING } from "@/lib/workspace/history";
import { Workspace } from "@/lib/workspace/workspace";

/** As across a worker's port: calls are taken in order, in a later task, and all data is copied. */
function asWorker(local) {
  const later = () => new Promise((resolve) => setImmediate(resolve));
  return new Proxy(local, {
    get:
      (_, name) =>
      async (...args) => {
        const copies = structuredClone(args);
        await later();
        return structuredClone(await local[name](...copies));
      },
  });
}

/** The real workspace with no browser. A second one on the first's `doc` is another person, live. */
export async function openWorkspace(source: string | Y.Doc, role = "owner") {
  const workers = { analysis: asWorker(new AnalysisSession()), routing: asWorker(new RoutingSession()) };
  const workspace = new Workspace({ id: "test", name: "Test", role }, workers);
  if (typeof source === "string") addFile(workspace.doc, MAIN_FILE, source);
  else {
    Y.applyUpdate(workspace.doc, Y.encodeStateAsUpdate(source));
    for (const [from, to] of [
      [source, workspace.doc],
      [workspace.doc, source],
    ]) {
      from.on("update", (update, origin) => origin !== "remote" && Y.applyUpdate(to, update, "remote"));
    }
  }
  workspace.analysis.start();
  await workspace.settled();
  return workspace;
}

export const textOf = (workspace) => workspace.sources()[0].text;

/** Replaces the first `old` in the main file, as one keystroke would. */
export async function type(workspace, old, typed) {
  const { text } = workspace.state.files[0];
  const at = text.toString().indexOf(old);
  if (at < 0) throw new Error(`The text has no "${old}".`);
  workspace.doc.transact(() => {
    text.delete(at, old.length);
    text.insert(at, typed);
  }, TYPING);
  await workspace.settled();
}
