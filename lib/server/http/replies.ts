/** Stored records as the API shows them. */
import type { ProjectSummary } from "@/lib/project/api-types";
import type { ShareLink } from "@/lib/project/sharing";
import type { Access } from "../access";
import type { LinkRecord } from "../store/links";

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

export function projectCreated(origin: string, id: string): Response {
  const headers = { Location: `${origin}/api/v1/projects/${id}` };
  return Response.json({ id, url: projectUrl(origin, id) }, { status: 201, headers });
}
