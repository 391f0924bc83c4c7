/** Hocuspocus's messages, as far as a page uses them. Each starts with the project's id and its type. */
import { createDecoder, readVarString, readVarUint, readVarUint8Array } from "lib0/decoding";
import { encode, writeVarString, writeVarUint, writeVarUint8Array } from "lib0/encoding";
import type { ClientMessage, ServerMessage } from "@/lib/project/protocol";

const [SYNC, AWARENESS, AUTH, STATELESS, CLOSE, SYNC_STATUS] = [0, 1, 2, 5, 7, 8];
const [STATE_VECTOR, STATE, UPDATE] = [0, 1, 2];
const [TOKEN, DENIED] = [0, 1];

export type Outgoing =
  | { readonly kind: "greeting" }
  | { readonly kind: "state-vector" | "update" | "presence"; readonly bytes: Uint8Array }
  | { readonly kind: "message"; readonly message: ClientMessage };

export type Incoming =
  | { readonly kind: "admitted"; readonly isReadOnly: boolean }
  | { readonly kind: "denied" | "acknowledged" | "dropped" | "unknown" }
  | { readonly kind: "state-vector" | "state" | "update" | "presence"; readonly bytes: Uint8Array }
  | { readonly kind: "message"; readonly message: ServerMessage };

function partsOf(outgoing: Outgoing): (number | string | Uint8Array)[] {
  switch (outgoing.kind) {
    case "greeting":
      // The cookie is the credential.
      return [AUTH, TOKEN, ""];
    case "state-vector":
      return [SYNC, STATE_VECTOR, outgoing.bytes];
    case "update":
      return [SYNC, UPDATE, outgoing.bytes];
    case "presence":
      return [AWARENESS, outgoing.bytes];
    case "message":
      return [STATELESS, JSON.stringify(outgoing.message)];
  }
}

export const writeMessage = (projectId: string, outgoing: Outgoing) =>
  encode((encoder) => {
    for (const part of [projectId, ...partsOf(outgoing)]) {
      if (typeof part === "number") writeVarUint(encoder, part);
      else if (typeof part === "string") writeVarString(encoder, part);
      else writeVarUint8Array(encoder, part);
    }
  });

export function readMessage(data: ArrayBuffer): Incoming {
  const decoder = createDecoder(new Uint8Array(data));
  readVarString(decoder);
  switch (readVarUint(decoder)) {
    case SYNC: {
      const step = readVarUint(decoder);
      const kind = step === STATE_VECTOR ? "state-vector" : step === STATE ? "state" : "update";
      return { kind, bytes: readVarUint8Array(decoder) };
    }
    case AWARENESS:
      return { kind: "presence", bytes: readVarUint8Array(decoder) };
    case AUTH:
      if (readVarUint(decoder) === DENIED) return { kind: "denied" };
      return { kind: "admitted", isReadOnly: readVarString(decoder) === "readonly" };
    case STATELESS:
      return { kind: "message", message: JSON.parse(readVarString(decoder)) };
    case CLOSE:
      return { kind: "dropped" };
    case SYNC_STATUS:
      return { kind: "acknowledged" };
    default:
      return { kind: "unknown" };
  }
}
