/** How the page calls the routes under /api/v1. */
import type { Problem } from "@/lib/project/api-types";
import { formatDiagnostic } from "@/lib/schema/diagnostics";

export const BASE = "/api/v1";

/** Its message is for people: the problem's place, then its detail. */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(readonly problem: Problem) {
    super(formatDiagnostic({ ...problem, message: problem.detail }));
  }
}

export const unreachable = () =>
  new ApiError({
    title: "No connection",
    status: 0,
    code: "unreachable",
    detail: "Crowfoot's server cannot be reached. Check that it is running and that you are online.",
  });

/** A proxy in front of Crowfoot answers with pages of its own. */
function unexpected(status: number): ApiError {
  const detail =
    status === 413
      ? "The server, or a proxy in front of it, refused an upload of this size."
      : `The server gave an unexpected answer (status ${status}). Try again.`;
  return new ApiError({ title: "Unexpected answer", status, code: "unexpected-answer", detail });
}

export function readReply<Reply>(status: number, body: string): Reply {
  let json;
  try {
    json = body === "" ? undefined : JSON.parse(body);
  } catch {
    throw unexpected(status);
  }
  if (status < 300) return json;
  throw typeof json?.detail === "string" ? new ApiError(json) : unexpected(status);
}

export async function call<Reply>(
  method: string,
  path: string,
  json?: object,
  signal?: AbortSignal,
): Promise<Reply> {
  const [status, body] = await fetch(BASE + path, {
    method,
    signal,
    cache: "no-store",
    headers: { Accept: "application/json", ...(json && { "Content-Type": "application/json" }) },
    body: json && JSON.stringify(json),
  })
    .then(async (response) => [response.status, await response.text()] as const)
    .catch(() => Promise.reject(signal?.aborted ? signal.reason : unreachable()));
  return readReply(status, body);
}

export const projectPath = (id: string) => `/projects/${encodeURIComponent(id)}`;
