import * as Y from "yjs";
import { isCount } from "./shapes";

/** A Yjs relative position: the id of the character after it, or the end of the text. It outlives edits around it. */
export type TextPlace = readonly [client: number, clock: number] | "end";

export const isTextPlace = (value: unknown): value is TextPlace =>
  value === "end" || (Array.isArray(value) && value.length === 2 && value.every(isCount));

export function placeAt(text: Y.Text, offset: number): TextPlace {
  const { item } = Y.createRelativePositionFromTypeIndex(text, offset);
  return item ? [item.client, item.clock] : "end";
}

/** Nothing, if the place is in another text, or in an edit that has not arrived yet. */
export function offsetOf(text: Y.Text, place: TextPlace): number | undefined {
  if (place === "end") return text.length;
  const position = Y.createRelativePositionFromJSON({ item: { client: place[0], clock: place[1] } });
  // Only the tab that undid a deletion knows which characters came back, so following it would set the tabs apart.
  const found = Y.createAbsolutePositionFromRelativePosition(position, text.doc!, false);
  return found?.type === text ? found.index : undefined;
}
