/** The page's client for the routes under /api/v1. */
import type { ConvertReply, FormatSummary, IntrospectReply, ProjectSummary } from "@/lib/project/api-types";
import { BASE, call, projectPath, readReply, unreachable } from "./request";

interface Created {
  readonly id: string;
  readonly url: string;
}

export interface NewProject {
  readonly name: string;
  /** The main file. */
  readonly dbml: string;
  readonly files?: readonly { name: string; dbml: string }[];
  readonly positions?: ConvertReply["positions"];
}

export const listProjects = async (trash: boolean, signal?: AbortSignal) =>
  (
    await call<{ projects: ProjectSummary[] }>(
      "GET",
      `/projects${trash ? "?trash=true" : ""}`,
      undefined,
      signal,
    )
  ).projects;
export const createProject = (project: NewProject, signal?: AbortSignal) =>
  call<Created>("POST", "/projects", project, signal);
export const renameProject = (id: string, name: string) => call<void>("PATCH", projectPath(id), { name });
export const copyProject = (id: string) => call<Created>("POST", `${projectPath(id)}/copies`, {});
export const trashProject = (id: string) => call<void>("DELETE", projectPath(id));
export const restoreProject = (id: string) => call<void>("POST", `${projectPath(id)}/restore`);
export const destroyProject = (id: string) => call<void>("DELETE", `${projectPath(id)}?permanent=true`);
export const leaveProject = (id: string) => call<void>("DELETE", `${projectPath(id)}/membership`);

export const listFormats = (signal?: AbortSignal) =>
  call<FormatSummary[]>("GET", "/formats", undefined, signal);
export const introspect = (url: string, signal?: AbortSignal, schemas?: readonly string[]) =>
  call<IntrospectReply>("POST", "/introspect", { url, schemas }, signal);

export interface Upload {
  /** Each name is a relative path. */
  readonly files: readonly { readonly name: string; readonly content: Blob | string }[];
  readonly from?: string;
  readonly to: string;
  readonly encoding?: string;
  readonly "join-keys-only"?: "true";
  readonly options?: Readonly<Record<string, string>>;
  /** The keys of the tables to keep. */
  readonly tables?: readonly string[];
  /** For the formats that draw. */
  readonly positions?: ConvertReply["positions"];
  /** A diagram view, whose tables and sticky notes are kept too. */
  readonly view?: string;
}

/** `onProgress` gets the share of the upload that is sent, which `fetch` does not tell. */
export function convert(
  { files, tables, positions, options, ...parameters }: Upload,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<ConvertReply> {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value) query.set(name, value);
  const form = new FormData();
  for (const { name, content } of files) form.append("file", new Blob([content]), name);
  for (const [id, value] of Object.entries(options ?? {})) if (value) form.append(id, new Blob([value]));
  if (tables) form.append("tables", JSON.stringify(tables));
  if (positions?.length) form.append("positions", JSON.stringify(positions));

  const request = new XMLHttpRequest();
  return new Promise<void>((resolve, reject) => {
    signal.throwIfAborted();
    request.open("POST", `${BASE}/convert?${query}`);
    request.setRequestHeader("Accept", "application/json");
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
    request.onload = () => resolve();
    request.onerror = () => reject(unreachable());
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort(), { once: true });
    request.send(form);
  }).then(() => readReply(request.status, request.responseText));
}
