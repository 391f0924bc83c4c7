/** The page's client for projects' archives. */
import { BASE, projectPath, readReply, unreachable } from "./request";

async function transfer(path: string, signal: AbortSignal, options?: RequestInit): Promise<Blob> {
  const [response, body] = await fetch(BASE + path, { ...options, signal, cache: "no-store" })
    .then(async (response) => [response, await response.blob()] as const)
    .catch(() => Promise.reject(signal.aborted ? signal.reason : unreachable()));
  return response.ok ? body : readReply<never>(response.status, await body.text());
}

export const fetchArchive = (projectId: string, withVersions: boolean, signal: AbortSignal) =>
  transfer(`${projectPath(projectId)}/archive${withVersions ? "" : "?versions=false"}`, signal);

/** Gives the new project's address. */
export async function importArchive(archive: Blob, signal: AbortSignal): Promise<string> {
  const reply = await transfer("/archives", signal, { method: "POST", body: archive });
  return readReply<{ url: string }>(201, await reply.text()).url;
}
