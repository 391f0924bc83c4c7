/** The page's client for links, members and publications. */
import type { LinkRole } from "@/lib/project/protocol";
import type { Member, Publication, PublicationKind, ShareLink } from "@/lib/project/sharing";
import { call, projectPath, readReply, unreachable } from "./request";

export interface NewLink {
  readonly role: LinkRole;
  readonly expiresAt?: string;
  readonly password?: string;
}

const pathOf = (id: string, ...parts: string[]) =>
  [projectPath(id), ...parts.map(encodeURIComponent)].join("/");

export const listLinks = async (id: string, signal: AbortSignal) =>
  (await call<{ links: ShareLink[] }>("GET", pathOf(id, "links"), undefined, signal)).links;
export const createLink = (id: string, link: NewLink) => call<ShareLink>("POST", pathOf(id, "links"), link);
export const revokeLink = (id: string, linkId: string, keepMembers: boolean) =>
  call<void>("DELETE", `${pathOf(id, "links", linkId)}?keepMembers=${keepMembers}`);

export const listMembers = async (id: string, signal: AbortSignal) =>
  (await call<{ members: Member[] }>("GET", pathOf(id, "members"), undefined, signal)).members;
export const changeRole = (id: string, userId: string, role: LinkRole) =>
  call<void>("PATCH", pathOf(id, "members", userId), { role });
export const removeMember = (id: string, userId: string) =>
  call<void>("DELETE", pathOf(id, "members", userId));
export const transferProject = (id: string, userId: string) =>
  call<void>("PUT", pathOf(id, "owner"), { userId });

export const listPublications = async (id: string, signal: AbortSignal) =>
  (await call<{ publications: Publication[] }>("GET", pathOf(id, "publications"), undefined, signal))
    .publications;
export const publish = (id: string, kind: PublicationKind) =>
  call<Publication>("PUT", pathOf(id, "publications", kind));
export const unpublish = (id: string, kind: PublicationKind) =>
  call<void>("DELETE", pathOf(id, "publications", kind));

/** Gives a link its password. From then on, the link leads this browser to the project. */
export async function unlockLink(path: string, password: string): Promise<void> {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ password }),
  }).catch(() => Promise.reject(unreachable()));
  readReply(response.status, await response.text());
}
