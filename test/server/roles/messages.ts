/** Every message that a socket can send, and what comes of it for each role. */
import { once } from "node:events";
import { MessageType } from "@hocuspocus/server";
import { encode, writeVarString, writeVarUint, writeVarUint8Array } from "lib0/encoding";
import { WebSocket } from "ws";
import { messageYjsSyncStep1, messageYjsSyncStep2, messageYjsUpdate } from "y-protocols/sync";
import * as Y from "yjs";
import { positionMap } from "@/lib/project/document";
import { COLLABORATION_PATH } from "@/lib/project/protocol";
import type { Editor } from "../editor";
import type { Visitor } from "../visitor";

function bytesOf(...parts) {
  return encode((encoder) => {
    for (const part of parts) {
      if (typeof part === "number") writeVarUint(encoder, part);
      else if (typeof part === "string") writeVarString(encoder, part);
      else writeVarUint8Array(encoder, part);
    }
  });
}

function updateWith(mark) {
  const doc = new Y.Doc();
  positionMap(doc).set(mark, { x: 1, y: 1 });
  return Y.encodeStateAsUpdate(doc);
}

let clients = 0;
const everyone = (outcome) => [outcome, outcome, outcome, outcome];
const WRITING = ["nothing", "nothing", "writes", "writes"];
const SYNC_ROWS = [MessageType.Sync, MessageType.SyncReply].flatMap((type) => [
  [type, "step 1", () => [messageYjsSyncStep1, Uint8Array.of(0)], everyone("reads")],
  [type, "step 2", (mark) => [messageYjsSyncStep2, updateWith(mark)], WRITING],
  [type, "update", (mark) => [messageYjsUpdate, updateWith(mark)], WRITING],
]);

/** Type, kind, content, and the outcomes for a viewer, a commenter, an editor and the owner. */
export const MESSAGES = [
  ...SYNC_ROWS,
  [
    MessageType.Awareness,
    "own",
    (mark) => [bytesOf(1, ++clients, 1, JSON.stringify({ mark }))],
    everyone("is seen"),
  ],
  [
    MessageType.Awareness,
    "someone else's",
    (mark, watcher) => [bytesOf(1, watcher.doc.clientID, 999, JSON.stringify({ mark }))],
    everyone("nothing"),
  ],
  [MessageType.QueryAwareness, "", () => [], everyone("nothing")],
  [MessageType.Auth, "again", () => [0, ""], everyone("nothing")],
  [
    MessageType.Stateless,
    "confirm",
    () => ['{"type":"confirm","id":1}'],
    ["save-failed", "save-failed", "saved", "saved"],
  ],
  [
    MessageType.Stateless,
    "in the server's words",
    (mark) => [JSON.stringify({ type: "renamed", name: mark })],
    everyone("nothing"),
  ],
  [
    MessageType.BroadcastStateless,
    "",
    (mark) => [JSON.stringify({ type: "renamed", name: mark })],
    everyone("closed 1008"),
  ],
  [MessageType.SyncStatus, "", () => [1], everyone("closed 1008")],
  [MessageType.CLOSE, "", () => [], everyone("closed 1013")],
].map(([type, kind, content, outcomes]) => ({ name: MessageType[type], type, kind, content, outcomes }));

/** Sends the message without waiting to be let in, and tells all that its sender and `watcher` see come of it. */
export async function outcomeOf(
  { type, content },
  { origin, cookie }: Visitor,
  watcher: Editor,
): Promise<string> {
  const mark = crypto.randomUUID();
  const socket = new WebSocket(origin.replace("http", "ws") + COLLABORATION_PATH, { headers: { cookie } });
  await once(socket, "open");
  let received = "";
  const ending = new Promise((resolve) => {
    socket.on("message", (bytes) => (received += bytes).includes('"id":2}') && resolve(undefined));
    socket.on("close", (code) => resolve(`closed ${code}`));
  });
  const send = (...parts) => socket.send(bytesOf(watcher.projectId, ...parts));
  send(MessageType.Auth, 0, "");
  send(type, ...content(mark, watcher));
  // Its answer shows that the message has been dealt with. A socket that is to be closed must not get one first.
  if (![MessageType.BroadcastStateless, MessageType.SyncStatus, MessageType.CLOSE].includes(type)) {
    send(MessageType.Stateless, '{"type":"confirm","id":2}');
  }
  const closed = await ending;
  await watcher.saved();
  const seen = [
    received.includes("Table users") && "reads",
    positionMap(watcher.doc).has(mark) && "writes",
    [...watcher.provider.awareness.getStates().values()].some((state) => state.mark === mark) && "is seen",
    JSON.stringify(watcher.messages).includes(mark) && "is heard",
    /"type":"([\w-]+)","id":1\}/.exec(received)?.[1],
    closed,
  ];
  socket.terminate();
  return seen.filter(Boolean).join(", ") || "nothing";
}
