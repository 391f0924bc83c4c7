import type { RefreshRequest } from "@/lib/dbml/edit/refresh/proposals";
import type { Positions } from "@/lib/diagram/scene-types";
import type { SourceFile } from "@/lib/formats/format";
import { addFile, fileNames, fileTexts, MAIN_FILE, toLineFeeds, WHOLE_DIAGRAM } from "@/lib/project/document";
import { nodeIdOf } from "./selection";
import type { Workspace } from "./workspace";

export const asOneText = (files: readonly SourceFile[]) =>
  files.map(({ text }) => toLineFeeds(text)).join("\n");

/**
 * Brings DBML into the project as one undo step. `merge` adds what the project lacks to the open file;
 * `replace` puts the files in place of the project's own. `drawn` is where the source's own diagram has its nodes.
 */
export async function importDbml(
  workspace: Workspace,
  files: readonly SourceFile[],
  mode: "merge" | "replace",
  drawn?: Positions,
): Promise<void> {
  workspace.set({ view: WHOLE_DIAGRAM, focus: undefined, selection: [] });
  const clean = files.map(({ name, text }) => ({ name, text: toLineFeeds(text) }));
  if (mode === "merge") {
    const dbml = asOneText(files);
    const places = await placesOfNew(workspace, dbml, drawn);
    await workspace.edit({ kind: "merge", dbml }, { place: ({ element }) => places.get(nodeIdOf(element)!) });
  } else await workspace.inTurn(() => replaceFiles(workspace, clean, drawn));
  await workspace.settled();
  workspace.camera?.fit();
}

/**
 * Makes the accepted offers of a review as one undo step. Resolves to how many it left out, since someone has
 * changed what they were about.
 */
export async function refreshFrom(
  workspace: Workspace,
  request: RefreshRequest,
  accepted: readonly string[],
  drawn?: Positions,
): Promise<number> {
  let outdated = 0;
  const places = await placesOfNew(workspace, request.dbml, drawn);
  const { created } = await workspace.apply(async () => {
    const { files, activeFile } = workspace.state;
    const file = files.find(({ id }) => id === activeFile)?.name;
    const plan = await workspace.analysis.query("planRefresh", { ...request, accepted, file });
    outdated = plan.outdated;
    const made = new Set(plan.created.map(({ element }) => nodeIdOf(element)));
    const own = new Map([...places].filter(([id]) => made.has(id)));
    return { ...plan, alsoDo: () => workspace.arrangement.stored.write(WHOLE_DIAGRAM, own) };
  });
  // Without a new table, the picture stays where the person has it.
  if (created.some(({ element }) => element.kind === "table")) {
    workspace.set({ view: WHOLE_DIAGRAM, focus: undefined, selection: [] });
    await workspace.settled();
    workspace.camera?.fit();
  }
  return outdated;
}

async function placesOfNew(
  { analysis, arrangement }: Workspace,
  dbml: string,
  drawn?: Positions,
): Promise<Positions> {
  return drawn
    ? analysis.query("placeImported", dbml, drawn, arrangement.stored.of(WHOLE_DIAGRAM))
    : new Map();
}

async function replaceFiles(workspace: Workspace, files: readonly SourceFile[], drawn?: Positions) {
  const { doc, history, analysis, arrangement } = workspace;
  const named = files.length === 1 ? [{ ...files[0]!, name: MAIN_FILE }] : files;
  // Laid out first, so that text and positions are one step, and reach other people together.
  const positions = await analysis.query("layoutFiles", named, drawn ?? arrangement.stored.of(WHOLE_DIAGRAM));
  history.step(() => {
    for (const { id, text } of workspace.state.files) {
      if (id === MAIN_FILE) text.delete(0, text.length);
      else for (const map of [fileTexts(doc), fileNames(doc)]) map.delete(id);
    }
    for (const { name, text } of named) {
      if (name === MAIN_FILE) fileTexts(doc).get(MAIN_FILE)!.insert(0, text);
      else addFile(doc, name, text);
    }
    arrangement.stored.write(WHOLE_DIAGRAM, positions);
  });
}
