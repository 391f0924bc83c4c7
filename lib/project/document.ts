/** The layout of a project's Yjs document. It is stored as it is, so it may be added to but never changed. */
import * as Y from "yjs";
import { freeName } from "@/lib/schema/names";

export const MAIN_FILE = "main.dbml";
/** The name under which the whole diagram's positions are kept. */
export const WHOLE_DIAGRAM = "";

export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface ProjectFile {
  /** Outlives a rename, so that what someone types meanwhile is not lost. */
  readonly id: string;
  readonly name: string;
  readonly text: Y.Text;
}

/** File id to DBML, with LF line ends only. A file's id is its name, unless `fileNames` gives another. */
export const fileTexts = (doc: Y.Doc) => doc.getMap<Y.Text>("files");
export const fileNames = (doc: Y.Doc) => doc.getMap<string>("fileNames");
/** {@link positionKey} to the top left corner of a node. */
export const positionMap = (doc: Y.Doc) => doc.getMap<Position>("positions");

export const positionKey = (view: string, nodeId: string) => JSON.stringify([view, nodeId]);

/** Any editor can write to the document, so what does not have the right shape is passed over. */
export function parsePositionKey(key: string): [view: string, nodeId: string] | undefined {
  try {
    const [view, nodeId]: unknown[] = JSON.parse(key);
    return typeof view === "string" && typeof nodeId === "string" ? [view, nodeId] : undefined;
  } catch {
    return undefined;
  }
}

export const isPosition = (value: Position | undefined): value is Position =>
  Number.isFinite(value?.x) && Number.isFinite(value?.y);

export function positionsOf(doc: Y.Doc, view: string): Map<string, Position> {
  const positions = new Map<string, Position>();
  positionMap(doc).forEach((position, key) => {
    const parsed = parsePositionKey(key);
    if (parsed?.[0] === view && isPosition(position)) positions.set(parsed[1], position);
  });
  return positions;
}

/** The main file, then the others by name. Two files that were given one name at once are told apart. */
export function listFiles(doc: Y.Doc): ProjectFile[] {
  const names = fileNames(doc);
  const taken = new Set<string>();
  const byId = (a: string, b: string) =>
    Number(b === MAIN_FILE) - Number(a === MAIN_FILE) || (a < b ? -1 : 1);
  const files = [...fileTexts(doc)]
    .filter(([, text]) => text instanceof Y.Text)
    .sort(([a], [b]) => byId(a, b))
    .map(([id, text]) => {
      const stem = String((id !== MAIN_FILE && names.get(id)) || id).replace(/\.dbml$/, "");
      const name = `${freeName(stem, (candidate) => taken.has(`${candidate}.dbml`))}.dbml`;
      taken.add(name);
      return { id, name, text };
    });
  return files.sort((a, b) => byId(a.name, b.name));
}

export function addFile(doc: Y.Doc, name: string, dbml: string): ProjectFile {
  const id =
    name === MAIN_FILE ? name : `${doc.clientID.toString(36)}-${Y.getState(doc.store, doc.clientID)}`;
  const text = new Y.Text(toLineFeeds(dbml));
  doc.transact(() => {
    fileTexts(doc).set(id, text);
    if (id !== name) fileNames(doc).set(id, name);
  });
  return { id, name, text };
}

/** Monaco drops a byte-order mark and converts line ends, which would make its offsets drift from Yjs's. */
export const toLineFeeds = (text: string) => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
