import type { Place } from "./database";

export type TabMessage =
  /** A tab that has no connection has stored edits. */
  | { readonly type: "edited"; readonly place: Place }
  | { readonly type: "discarded"; readonly place: Place }
  | { readonly type: "signing-out" }
  /** A page has loaded with a session, which may be a new one. */
  | { readonly type: "arrived" };

const CHANNEL = "crowfoot";

/** This tab hears it too. */
export function tellTabs(message: TabMessage): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(message);
  channel.close();
}

/** Gives the function that stops it. */
export function listenToTabs(hear: (message: TabMessage) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => hear(data);
  return () => channel.close();
}
