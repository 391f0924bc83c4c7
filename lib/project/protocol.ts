/** What the page and the server say to each other on the socket, beside Yjs's own messages. */

/** A Hocuspocus socket. The document's name is the project's id, and the session cookie is the credential. */
export const COLLABORATION_PATH = "/api/v1/collaboration";

export const LINK_ROLES = ["viewer", "commenter", "editor"] as const;
export type LinkRole = (typeof LINK_ROLES)[number];
export type Role = LinkRole | "owner";

export const canComment = (role: Role) => role !== "viewer";
export const canEdit = (role: Role) => role === "owner" || role === "editor";

/** Asks to be told when everything sent before it on this socket is committed. */
export type ClientMessage = { readonly type: "confirm"; readonly id: number };

export const TOPICS = ["comments", "versions", "members"] as const;
export type Topic = (typeof TOPICS)[number];

/** A larger awareness update is passed over. */
export const MAX_PRESENCE_BYTES = 64 * 1024;

export type ServerMessage =
  | { readonly type: "saved"; readonly id: number }
  /** The write is tried again, and `saved` follows once it succeeds. */
  | { readonly type: "save-failed"; readonly id: number }
  | { readonly type: "renamed"; readonly name: string }
  /** Something that is kept beside the document is worth fetching again. */
  | { readonly type: "changed"; readonly topic: Topic }
  /** Sent just before the server closes the socket. `role` is null when no access is left. */
  | { readonly type: "access-changed"; readonly role: Role | null };
