import type { AccessReply } from "@/lib/project/access-reply";
import { projectSummary } from "@/lib/server/http/replies";
import { route } from "@/lib/server/http/route";
import { isRefusal } from "@/lib/server/refusal";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = route({
  /** A page asks before it sends edits. It learns both in one answer, since the cookie can change at any time. */
  async GET({ caller, query }) {
    const person = (await caller.session())?.person ?? null;
    const project = await caller.may("read", query.get("project") ?? "").then(
      (access) => projectSummary(caller.origin, access),
      (error) => (isRefusal(error) ? null : Promise.reject(error)),
    );
    return Response.json({ person, project } satisfies AccessReply);
  },
});
