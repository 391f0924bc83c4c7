/** Stored records as the API shows them. */
import type { ProjectSummary } from "@/lib/project/api-types";
import type { Publication, ShareLink } from "@/lib/project/sharing";
import type { Access } from "../access";
import type { PublicationRecord } from "../sharing/publications";
import type { LinkRecord } from "../store/links";
import { entityTag, namesVersion } from "./entity-tags";

const projectUrl = (origin: string, id: string) => `${origin}/p/${id}`;

export function projectSummary(origin: string, { project, role }: Access): ProjectSummary {
  return {
    id: project.id,
    url: projectUrl(origin, project.id),
    name: project.name,
    role,
    createdAt: project.createdAt.toISOString(),
    updatedAt: project.updatedAt.toISOString(),
    trashedAt: project.trashedAt?.toISOString() ?? null,
  };
}

export function shareLink(origin: string, link: LinkRecord): ShareLink {
  return {
    id: link.id,
    url: `${origin}/s/${link.token}`,
    role: link.role,
    createdAt: link.createdAt.toISOString(),
    expiresAt: link.expiresAt?.toISOString() ?? null,
    hasPassword: link.passwordHash !== null,
  };
}

export function publication(origin: string, { kind, token, createdAt }: PublicationRecord): Publication {
  const url = kind === "embed" ? `${origin}/embed/${token}` : `${origin}/image/${token}.svg`;
  return { kind, url, createdAt: createdAt.toISOString() };
}

/** Caches may keep the reply, and must ask before they use it. `respond` runs only if theirs is out of date. */
export async function unlessCached(
  request: Request,
  version: string,
  respond: (headers: Record<string, string>) => Promise<Response>,
): Promise<Response> {
  const headers = { ETag: entityTag(version), "Cache-Control": "no-cache", "X-Robots-Tag": "noindex" };
  return namesVersion(request.headers.get("if-none-match") ?? "", version)
    ? new Response(null, { status: 304, headers })
    : respond(headers);
}

export function projectCreated(origin: string, id: string): Response {
  const headers = { Location: `${origin}/api/v1/projects/${id}` };
  return Response.json({ id, url: projectUrl(origin, id) }, { status: 201, headers });
}
