/** Stored records as the API shows them. */
import type { ProjectSummary, ShareLink } from "@/lib/project/api-types";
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

export function shareLink(origin: string, { id, token, role, createdAt }: LinkRecord): ShareLink {
  return { id, url: `${origin}/s/${token}`, role, createdAt: createdAt.toISOString() };
}

export function projectCreated(origin: string, id: string): Response {
  const headers = { Location: `${origin}/api/v1/projects/${id}` };
  return Response.json({ id, url: projectUrl(origin, id) }, { status: 201, headers });
}
