/** The JSON of the routes for links, members and publications. */
import type { ProjectContent } from "./content";
import type { Person } from "./people";
import type { LinkRole, Role } from "./protocol";

export const MAX_LINK_PASSWORD_LENGTH = 200;

export interface ShareLink {
  readonly id: string;
  readonly url: string;
  readonly role: LinkRole;
  readonly createdAt: string;
  readonly expiresAt: string | null;
  readonly hasPassword: boolean;
}

export interface Member extends Person {
  readonly role: Role;
  /** Only the owner is told, and a guest has none. */
  readonly email?: string;
  /** The link by which they have the role, unless they have it directly. */
  readonly linkId: string | null;
  /** When that link expires. */
  readonly expiresAt: string | null;
}

/** Why a link does not lead to its project. */
export const LINK_TROUBLES = {
  gone: {
    title: "This link does not work",
    text: "It was revoked or copied only in part, or its project was deleted. Ask the project's owner for a new one.",
  },
  expired: {
    title: "This link has expired",
    text: "It gave access for a limited time, which is over. Ask the project's owner for a new one.",
  },
  removed: {
    title: "This link no longer lets you in",
    text: "The project's owner has removed you from it. Ask them for a new link.",
  },
};
export type LinkTrouble = keyof typeof LINK_TROUBLES;

export const PUBLICATION_KINDS = ["embed", "image"] as const;
export type PublicationKind = (typeof PUBLICATION_KINDS)[number];

export interface Publication {
  readonly kind: PublicationKind;
  readonly url: string;
  readonly createdAt: string;
}

export interface EmbedReply extends ProjectContent {
  readonly name: string;
}
