/** A project's text and layout as plain data, for versions, archives and embeds. Versions store it as it is. */
import * as Y from "yjs";
import {
  addFile,
  fileNames,
  fileTexts,
  isPosition,
  listFiles,
  MAIN_FILE,
  parsePositionKey,
  positionKey,
  positionMap,
  toLineFeeds,
} from "./document";
import { textDelta } from "./text-delta";

export interface ProjectContent {
  /** The main file comes first. Views are declared in the text. */
  readonly files: readonly { readonly name: string; readonly dbml: string }[];
  readonly positions: readonly {
    readonly view: string;
    readonly node: string;
    readonly x: number;
    readonly y: number;
  }[];
}

/** Equal documents give equal JSON. */
export function contentOf(doc: Y.Doc): ProjectContent {
  const positions = [...positionMap(doc)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([key, position]) => {
      const parsed = parsePositionKey(key);
      // Rounding can give -0, which JSON does not keep.
      return parsed && isPosition(position)
        ? { view: parsed[0], node: parsed[1], x: position.x || 0, y: position.y || 0 }
        : [];
    });
  return { files: listFiles(doc).map(({ name, text }) => ({ name, dbml: text.toString() })), positions };
}

/** Changes only what differs, in one transaction, so that cursors stay and other people's edits merge. */
export function applyContent(doc: Y.Doc, { files, positions }: ProjectContent): void {
  doc.transact(() => {
    const others = new Map(listFiles(doc).map((file) => [file.name, file]));
    for (const { name, dbml } of [
      { name: MAIN_FILE, dbml: "", ...files.find(isMain) },
      ...files.filter((file) => !isMain(file)),
    ]) {
      const text = others.get(name)?.text;
      others.delete(name);
      if (text) text.applyDelta(textDelta(text.toString(), toLineFeeds(dbml)));
      else addFile(doc, name, dbml);
    }
    for (const { id } of others.values()) for (const map of [fileTexts(doc), fileNames(doc)]) map.delete(id);

    const stored = positionMap(doc);
    const wanted = new Map(positions.map(({ view, node, x, y }) => [positionKey(view, node), { x, y }]));
    for (const key of [...stored.keys()]) if (!wanted.has(key)) stored.delete(key);
    for (const [key, { x, y }] of wanted) {
      if (stored.get(key)?.x !== x || stored.get(key)?.y !== y) stored.set(key, { x, y });
    }
  });
}

const isMain = ({ name }: { name: string }) => name === MAIN_FILE;

export function documentOf(content: ProjectContent): Y.Doc {
  const doc = new Y.Doc();
  applyContent(doc, content);
  return doc;
}
