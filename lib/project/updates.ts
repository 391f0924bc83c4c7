import * as Y from "yjs";

export function applyUpdates(doc: Y.Doc, updates: readonly Uint8Array[], origin?: unknown): void {
  doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)), origin);
}

/** Unlike `Y.mergeUpdates`, this drops the text that has been deleted. */
export function compactUpdates(updates: readonly Uint8Array[]): Uint8Array {
  const doc = new Y.Doc();
  applyUpdates(doc, updates);
  return Y.encodeStateAsUpdate(doc);
}
