import type { Anchor, Thread } from "@/lib/project/threads";
import { call, projectPath } from "../request";

export type ThreadsApi = ReturnType<typeof threadsApi>;

export function threadsApi(projectId: string) {
  const path = `${projectPath(projectId)}/threads`;
  return {
    list: async () => (await call<{ threads: Thread[] }>("GET", path)).threads,
    start: (anchor: Anchor, body: string) => call<Thread>("POST", path, { ...anchor, body }),
    repair: (threads: readonly (Anchor & { id: string })[]) => call<void>("PATCH", path, { threads }),
    setResolved: (id: string, resolved: boolean) => call<Thread>("PATCH", `${path}/${id}`, { resolved }),
    remove: (id: string) => call<void>("DELETE", `${path}/${id}`),
    reply: (id: string, body: string) => call<Thread>("POST", `${path}/${id}/comments`, { body }),
    editComment: (threadId: string, id: string, body: string) =>
      call<Thread>("PATCH", `${path}/${threadId}/comments/${id}`, { body }),
    removeComment: (threadId: string, id: string) =>
      call<void>("DELETE", `${path}/${threadId}/comments/${id}`),
  };
}
