import * as Y from "yjs";
import type { SourceFile } from "@/lib/formats/format";
import { listFiles } from "@/lib/project/document";
import { applyUpdates } from "@/lib/project/updates";
import { transact, updatesIn, type Place } from "./database";

export function sourcesOf(updates: readonly Uint8Array[]): SourceFile[] {
  const doc = new Y.Doc();
  applyUpdates(doc, updates);
  return listFiles(doc).map(({ name, text }) => ({ name, text: text.toString() }));
}

/** A held project's text, with its unsent edits. */
export async function heldSources(place: Place): Promise<SourceFile[]> {
  const rows = await transact((transaction) =>
    Promise.all([
      updatesIn(transaction, "copies").getAll(place),
      updatesIn(transaction, "unsent").getAll(place),
    ]),
  );
  return sourcesOf(rows.flat().map(({ update }) => update));
}
