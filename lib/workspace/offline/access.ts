import type { AccessReply } from "@/lib/project/access-reply";
import { call } from "../request";

const PATIENCE_MS = 20_000;

/** Whom this browser's cookie stands for just now, and what they may do to a project. */
export const askAccess = (projectId: string) =>
  call<AccessReply>(
    "GET",
    `/access?project=${encodeURIComponent(projectId)}`,
    undefined,
    AbortSignal.timeout(PATIENCE_MS),
  );
