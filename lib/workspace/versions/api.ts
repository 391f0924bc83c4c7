import type { Version, VersionPage, VersionWithContent } from "@/lib/project/versions";
import { call, projectPath } from "../request";

export type NewVersion =
  | { readonly name: string }
  | { readonly reason: "before-import" | "before-restore" }
  | { readonly reason: "restored"; readonly from: string };

const versionsPath = (projectId: string) => `${projectPath(projectId)}/versions`;

export function listVersions(
  projectId: string,
  { named, before }: { named: boolean; before?: string },
  signal: AbortSignal,
): Promise<VersionPage> {
  const query = new URLSearchParams({ named: String(named), ...(before && { before }) });
  return call("GET", `${versionsPath(projectId)}?${query}`, undefined, signal);
}

export const readVersion = (projectId: string, id: string, signal: AbortSignal) =>
  call<VersionWithContent>("GET", `${versionsPath(projectId)}/${id}`, undefined, signal);

export const postVersion = (projectId: string, version: NewVersion, signal?: AbortSignal) =>
  call<Version>("POST", versionsPath(projectId), version, signal);

export const renameVersion = (projectId: string, id: string, name: string | null) =>
  call<Version>("PATCH", `${versionsPath(projectId)}/${id}`, { name });
